package io.bitcuts.ports.packet;

import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.rules.header.Key;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.ref.Reference;
import java.util.Arrays;

/** The workers' parser, for single packets on the heap. One thread owns it. */
public final class PacketParser {
    private final FrameParser parser = new FrameParser();
    private MemorySegment scratch = Arena.ofAuto().allocate(2048);

    /** Parses a packet of a capture, where a short snapshot or an offloaded length of 0 is no fault. */
    public Parsed parse(CapturedPacket packet) {
        return parse(packet.bytes(), packet.wireBytes(), true);
    }

    /** Parses an Ethernet frame as a worker would on a wire. */
    public Parsed parse(byte[] frame) {
        return parse(frame, frame.length, false);
    }

    /**
     * The frame that stands for a captured packet on a port. Zeros replace a payload that the snapshot left out. Where
     * they would replace header fields, the frame stays short, and a worker denies it as truncated.
     */
    public byte[] wholeFrame(CapturedPacket packet) {
        if (!packet.snapped() || packet.wireBytes() > CapturedPacket.MAX_BYTES) {
            return packet.bytes();
        }
        byte[] padded = Arrays.copyOf(packet.bytes(), packet.wireBytes());
        return parse(padded, padded.length, true).equals(parse(packet)) ? padded : packet.bytes();
    }

    private Parsed parse(byte[] bytes, int wireBytes, boolean fromCapture) {
        if (bytes.length > scratch.byteSize()) {
            scratch = Arena.ofAuto().allocate(2L * bytes.length);
        }
        MemorySegment.copy(bytes, 0, scratch, ValueLayout.JAVA_BYTE, 0, bytes.length);
        try {
            Reason reason = parser.parse(scratch.address(), bytes.length, wireBytes, fromCapture);
            if (reason != null) {
                return new Parsed.Keyless(reason);
            }
            Key key = Key.ofWords(parser.space().family(), parser::word);
            return new Parsed.Keyed(parser.space(), key, parser.flagsMissing());
        } finally {
            Reference.reachabilityFence(this);
        }
    }
}
