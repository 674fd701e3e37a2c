package io.bitcuts.dataplane.worker;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;

/** A port to warm up on, around any queue. */
record WarmUpPort(PortQueue queue, int maxFrameBytes, boolean lossless) implements Port {
    @Override
    public String description() {
        return "warm-up";
    }

    @Override
    public PortQueue queue(int worker) {
        return queue;
    }

    @Override
    public void close() {}

    /** Has bursts of every size, and is now and then empty or full. */
    static final class Fitful implements PortQueue {
        private final PortQueue source;
        private int calls;

        Fitful(PortQueue source) {
            this.source = source;
        }

        @Override
        public int receive(FrameBurst burst) {
            burst.size(++calls % 3 == 0 ? 0 : Math.min(source.receive(burst), calls % 97));
            return burst.size();
        }

        @Override
        public int transmit(FrameBurst burst, int from) {
            return ++calls % 16 < 3 ? 0 : Math.min(burst.size() - from, calls % 256);
        }

        @Override
        public boolean flush() {
            return calls % 5 == 0;
        }
    }

    /** Receives nothing, and has either ended or not. */
    record Silent(boolean exhausted) implements PortQueue {
        @Override
        public int receive(FrameBurst burst) {
            burst.size(0);
            return 0;
        }

        @Override
        public int transmit(FrameBurst burst, int from) {
            return burst.size() - from;
        }
    }
}
