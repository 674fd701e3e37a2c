package io.bitcuts.ports.replay;

import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Gives every worker the same frames over and over, each from a different start, as fast as it takes them. */
public final class ReplayPort implements Port {
    private final String description;
    private final List<ReplayQueue> queues;

    private ReplayPort(String name, List<byte[]> frames, IntPredicate passes, boolean checked, int workers) {
        if (frames.isEmpty()) {
            throw new IllegalArgumentException("nothing to replay");
        }
        FrameLoop loop = new FrameLoop(frames, passes);
        this.description = "replay:" + name + " (" + frames.size() + " frames looped from memory)";
        this.queues = IntStream.range(0, workers)
                .mapToObj(worker -> new ReplayQueue(loop, (int) ((long) worker * loop.size() / workers), checked))
                .toList();
    }

    /** Copies the frames, which are without FCS. */
    public static ReplayPort of(String name, List<byte[]> frames, int workers) {
        return new ReplayPort(name, frames, frame -> true, false, workers);
    }

    /**
     * A port that also counts {@link #wrongVerdicts}. It must be the only port of an engine that forwards.
     *
     * @param passes whether the frame at an index should come back
     */
    public static ReplayPort checking(String name, List<byte[]> frames, IntPredicate passes, int workers) {
        return new ReplayPort(name, frames, passes, true, workers);
    }

    /** Frames that came back and should not have, plus those that should have and did not. Ask once workers stop. */
    public long wrongVerdicts() {
        return queues.stream().mapToLong(ReplayQueue::wrongVerdicts).sum();
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public PortQueue queue(int worker) {
        return queues.get(worker);
    }

    @Override
    public int maxFrameBytes() {
        return Integer.MAX_VALUE;
    }

    @Override
    public boolean lossless() {
        return true;
    }

    /** The collector frees the frames. */
    @Override
    public void close() {}
}
