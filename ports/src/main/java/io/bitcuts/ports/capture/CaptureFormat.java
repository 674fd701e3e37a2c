package io.bitcuts.ports.capture;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Takes the packets out of one kind of file. */
interface CaptureFormat {
    /** The next packet, or null at the end. */
    @Nullable
    CapturedPacket next() throws IOException;
}
