package io.bitcuts.ports.pcap;

import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.CaptureSource;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * Receives from one capture and transmits into another; either may be absent. The first worker does all the receiving,
 * which keeps the order. A transmit blocks for as long as the file system does.
 */
record PcapPort(
        String description,
        @Nullable PcapInput input,
        @Nullable PcapOutput output) implements Port {
    @Override
    public PortQueue queue(int worker) {
        return new Share(worker == 0 ? input : null, output);
    }

    @Override
    public int maxFrameBytes() {
        return CapturedPacket.MAX_BYTES;
    }

    @Override
    public boolean lossless() {
        return true;
    }

    @Override
    public void close() {
        CloseHelper.closeAll(input, output);
    }

    private record Share(
            @Nullable PcapInput input, @Nullable PcapOutput output) implements PortQueue, CaptureSource {
        @Override
        public int receive(FrameBurst burst) {
            burst.size(0);
            return input == null ? 0 : input.receive(burst);
        }

        @Override
        public int transmit(FrameBurst burst, int from) {
            if (output != null) {
                output.write(burst, from);
            }
            return burst.size() - from;
        }

        @Override
        public boolean flush() {
            if (output != null) {
                output.flush();
            }
            return false;
        }

        @Override
        public boolean exhausted() {
            return input == null || input.exhausted();
        }
    }
}
