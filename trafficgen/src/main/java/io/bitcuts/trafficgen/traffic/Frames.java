package io.bitcuts.trafficgen.traffic;

import io.bitcuts.rules.model.Direction;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The frames of all senders, in one direction or both. The thread that builds them closes them. */
public final class Frames implements AutoCloseable {
    private final Arena arena = Arena.ofConfined();
    private final FrameLayout layout;
    private final List<FrameCycle> cycles = new ArrayList<>();
    private final int threads;

    /** Each thread sends in every direction: forward, and if there is a second traffic, in reverse. */
    public Frames(List<Traffic> directions, FrameLayout layout, int threads) {
        this.layout = layout;
        this.threads = threads;
        try {
            for (Traffic traffic : directions) {
                FrameLayout facing = layout.facing(Direction.ofPort(directions()));
                cycles.addAll(FrameCycle.forSenders(traffic, facing, cycles.size(), threads, arena));
            }
        } catch (RuntimeException failure) {
            arena.close();
            throw failure;
        }
    }

    public FrameLayout layout() {
        return layout;
    }

    public int threads() {
        return threads;
    }

    public int directions() {
        return cycles.size() / threads;
    }

    public boolean forwardsByNumber() {
        return cycles.stream().anyMatch(FrameCycle::forwardsByNumber);
    }

    /** One for each thread, and then one more for each if frames are sent in reverse too. */
    public List<FrameCycle> cycles() {
        return cycles;
    }

    /** The mean size of a frame, FCS included. */
    public double meanBytes() {
        return cycles.stream().mapToDouble(FrameCycle::meanFrameBytes).average().orElseThrow();
    }

    /** Without the FCS. */
    public int maxLength() {
        return cycles.stream().mapToInt(FrameCycle::maxLength).max().orElseThrow();
    }

    /** What a reader of results should know about these frames. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        if (cycles.stream().anyMatch(this::hasGrownFrames)) {
            notes.add(String.format(
                    Locale.ROOT,
                    "Size %s is too small for some headers with their signature, so frames average %.1f bytes.",
                    layout.size(),
                    meanBytes()));
        }
        return notes;
    }

    private boolean hasGrownFrames(FrameCycle cycle) {
        return IntStream.range(0, cycle.slots())
                .anyMatch(slot ->
                        cycle.length(slot) + FrameSize.FCS_BYTES > layout.size().bytesAt(slot));
    }

    @Override
    public void close() {
        arena.close();
    }
}
