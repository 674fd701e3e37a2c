package io.bitcuts.ports.capture;

/**
 * One packet of a capture. Whatever its link was, it is given as an Ethernet frame.
 *
 * @param timestampNs since 1970
 * @param bytes the start of the frame, as far as it was captured
 * @param wireBytes the frame's whole length, never less than that of {@code bytes}
 */
public record CapturedPacket(long timestampNs, byte[] bytes, int wireBytes) {
    /** The longest packet that libpcap captures on these links. */
    public static final int MAX_BYTES = 262_144;

    /** Whether the capture's snapshot length cut the frame. */
    public boolean snapped() {
        return bytes.length < wireBytes;
    }
}
