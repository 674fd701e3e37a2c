/** Shows the frames that the workers judge, with their verdicts, as pcapng. Start from {@link CaptureStream}. */
@NullMarked
package io.bitcuts.dataplane.capture;

import org.jspecify.annotations.NullMarked;
