package io.bitcuts.dataplane.worker;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.packet.TestFrames;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.List;

/** A port for one worker, whose arrivals and room a test sets. */
final class ScriptedPort implements Port, PortQueue {
    final List<byte[]> arriving = new ArrayList<>();
    final List<byte[]> sent = new ArrayList<>();
    int room = Integer.MAX_VALUE;
    int flushes;

    private final Arena arena = Arena.ofAuto();
    private final boolean lossless;

    ScriptedPort(boolean lossless) {
        this.lossless = lossless;
    }

    @Override
    public int receive(FrameBurst burst) {
        List<byte[]> next = arriving.subList(0, Math.min(arriving.size(), FrameBurst.CAPACITY));
        TestFrames.fill(burst, next, arena);
        next.clear();
        return burst.size();
    }

    @Override
    public int transmit(FrameBurst burst, int from) {
        int taken = Math.min(room, burst.size() - from);
        sent.addAll(TestFrames.contents(burst).subList(from, from + taken));
        room -= taken;
        return taken;
    }

    @Override
    public boolean flush() {
        flushes++;
        return false;
    }

    @Override
    public String description() {
        return "scripted";
    }

    @Override
    public PortQueue queue(int worker) {
        return this;
    }

    @Override
    public int maxFrameBytes() {
        return 1514;
    }

    @Override
    public boolean lossless() {
        return lossless;
    }

    @Override
    public void close() {}
}
