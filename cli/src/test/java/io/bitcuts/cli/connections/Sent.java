package io.bitcuts.cli.connections;

import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.capture.PcapWriter;
import java.nio.file.Path;
import java.util.List;

/** One packet on a wire, whole or in fragments, and the second at which it comes. */
record Sent(boolean fromInside, List<byte[]> frames, double second) {
    Sent(boolean fromInside, byte[] frame) {
        this(fromInside, List.of(frame), 0);
    }

    Sent at(double later) {
        return new Sent(fromInside, frames, later);
    }

    static Path capture(Path file, List<Sent> packets) {
        try (PcapWriter writer = new PcapWriter(file)) {
            for (Sent packet : packets) {
                long timeNs = 1_700_000_000_000_000_000L + (long) (packet.second * 1e9);
                packet.frames.forEach(frame -> writer.write(new CapturedPacket(timeNs, frame, frame.length)));
            }
        }
        return file;
    }
}
