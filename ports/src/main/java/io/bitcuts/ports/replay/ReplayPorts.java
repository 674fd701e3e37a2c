package io.bitcuts.ports.replay;

import io.bitcuts.ports.capture.CaptureReader;
import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.packet.PacketParser;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortSpec;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Opens {@code replay:FILE}. */
public final class ReplayPorts {
    private static final long MAX_BYTES = 512_000_000;

    private ReplayPorts() {}

    public static List<Port> open(List<PortSpec> specs, PortOptions options) {
        return specs.stream()
                .<Port>map(spec -> ReplayPort.of(spec.target(), load(spec), options.workers()))
                .toList();
    }

    private static List<byte[]> load(PortSpec spec) {
        spec.options();
        PacketParser parser = new PacketParser();
        List<byte[]> frames = new ArrayList<>();
        long bytes = 0;
        try (CaptureReader reader = CaptureReader.open(Path.of(spec.target()))) {
            for (CapturedPacket packet = reader.next(); packet != null; packet = reader.next()) {
                byte[] frame = parser.wholeFrame(packet);
                bytes += FrameLoop.slotBytes(frame);
                if (bytes > MAX_BYTES) {
                    throw spec.error("its frames need more than 512 MB of memory; pcap:in=FILE streams any size");
                }
                frames.add(frame);
            }
        }
        if (frames.isEmpty()) {
            throw spec.error("the capture holds no packet");
        }
        return frames;
    }
}
