/** Reports as users read them: terminal text, JSON, CSV and one HTML page. */
@NullMarked
package io.bitcuts.reports.page;

import org.jspecify.annotations.NullMarked;
