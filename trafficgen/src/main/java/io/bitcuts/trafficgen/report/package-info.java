/** Reports as users read them: terminal text, JSON, CSV and one HTML page. Internal to BitCuts. */
@NullMarked
package io.bitcuts.trafficgen.report;

import org.jspecify.annotations.NullMarked;
