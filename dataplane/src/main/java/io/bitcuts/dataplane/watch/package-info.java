/** Notices when a rule file has changed and is complete. */
@NullMarked
package io.bitcuts.dataplane.watch;

import org.jspecify.annotations.NullMarked;
