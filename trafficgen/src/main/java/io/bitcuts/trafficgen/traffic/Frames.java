package io.bitcuts.trafficgen.traffic;

import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The frames of all senders, for one traffic and layout. The thread that builds them closes them. */
public final class Frames implements AutoCloseable {
    private final Arena arena = Arena.ofConfined();
    private final FrameLayout layout;
    private final List<FrameCycle> cycles;

    public Frames(Traffic traffic, FrameLayout layout, int senders) {
        this.layout = layout;
        try {
            this.cycles = FrameCycle.forSenders(traffic, layout, senders, arena);
        } catch (RuntimeException failure) {
            arena.close();
            throw failure;
        }
    }

    public FrameLayout layout() {
        return layout;
    }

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
