package io.bitcuts.ports.pcap;

import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.capture.PcapWriter;
import io.bitcuts.ports.frame.FrameBurst;
import java.nio.file.Path;
import java.util.List;
import org.agrona.concurrent.EpochNanoClock;
import org.agrona.concurrent.OffsetEpochNanoClock;
import org.jspecify.annotations.Nullable;

/** A capture that all workers write to. A frame that came from a capture keeps its time and its snapshot length. */
final class PcapOutput implements AutoCloseable {
    private final EpochNanoClock clock = new OffsetEpochNanoClock();
    private final PcapWriter writer;
    private final PcapInput[] inputs;

    PcapOutput(Path file, List<PcapInput> inputs) {
        this.writer = new PcapWriter(file);
        this.inputs = inputs.toArray(PcapInput[]::new);
    }

    synchronized void write(FrameBurst burst, int from) {
        long nowNs = clock.nanoTime();
        for (int index = from; index < burst.size(); index++) {
            CapturedPacket original = original(burst.address(index));
            if (original == null) {
                writer.write(nowNs, burst.address(index), burst.length(index));
            } else {
                writer.write(original);
            }
        }
    }

    private @Nullable CapturedPacket original(long address) {
        for (PcapInput input : inputs) {
            CapturedPacket packet = input.packetAt(address);
            if (packet != null) {
                return packet;
            }
        }
        return null;
    }

    synchronized void flush() {
        writer.flush();
    }

    @Override
    public synchronized void close() {
        writer.close();
    }
}
