package io.bitcuts.bench.soak;

import java.util.ArrayDeque;
import java.util.Queue;

/**
 * Checks numbered frames that come back in order, or are left out. A frame's verdict must be that of one revision: no
 * older than the one acknowledged when it was sent, nor than that of the frame before, and no newer than the last that
 * was asked for.
 */
public final class VerdictCheck {
    private final int keyMask;
    private final Queue<Mark> marks = new ArrayDeque<>();
    private RuleRevision lastMarked;
    private RuleRevision oldestPossible;
    private long nextMarkAt = Long.MAX_VALUE;
    private long checked;
    private long leaked;
    private long missing;

    private record Mark(long firstFrame, RuleRevision revision) {}

    /** Frame n has key n modulo {@code keys}, which is a power of two. */
    public VerdictCheck(int keys, RuleRevision first) {
        keyMask = keys - 1;
        lastMarked = first;
        oldestPossible = first;
    }

    @SuppressWarnings("ReferenceEquality")
    public void sending(long firstFrame, RuleRevision acknowledged) {
        if (acknowledged != lastMarked) {
            lastMarked = acknowledged;
            marks.add(new Mark(firstFrame, acknowledged));
            nextMarkAt = marks.element().firstFrame();
        }
    }

    public void cameBack(long frame) {
        if (frame < checked) {
            leaked++;
            return;
        }
        stayedAwayUpTo(frame);
        leaked += judgeNext(true) ? 0 : 1;
    }

    public void stayedAwayUpTo(long frame) {
        while (checked < frame) {
            missing += judgeNext(false) ? 0 : 1;
        }
    }

    private boolean judgeNext(boolean passed) {
        while (checked >= nextMarkAt) {
            passMark();
        }
        int key = (int) checked++ & keyMask;
        if (oldestPossible.passes(key) == passed) {
            return true;
        }
        for (RuleRevision later = oldestPossible.next(); later != null; later = later.next()) {
            if (later.passes(key) == passed) {
                oldestPossible = later;
                return true;
            }
        }
        return false;
    }

    @SuppressWarnings("ReferenceEquality")
    private void passMark() {
        RuleRevision marked = marks.remove().revision();
        nextMarkAt = marks.isEmpty() ? Long.MAX_VALUE : marks.element().firstFrame();
        for (RuleRevision later = oldestPossible.next(); later != null; later = later.next()) {
            if (later == marked) {
                oldestPossible = marked;
                return;
            }
        }
    }

    /** Frames that came back and should not have, or came twice. */
    public long leaked() {
        return leaked;
    }

    /** Frames that should have come back and did not. */
    public long missing() {
        return missing;
    }
}
