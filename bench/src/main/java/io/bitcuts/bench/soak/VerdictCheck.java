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
    private final boolean atomic;
    private final Queue<Mark> marks = new ArrayDeque<>();
    private RuleRevision lastMarked;
    private RuleRevision oldestPossible;
    private long nextMarkAt = Long.MAX_VALUE;
    private long checked;
    private long leaked;
    private long missing;

    private record Mark(long firstFrame, RuleRevision revision) {}

    /**
     * Frame n has key n modulo {@code keys}, which is a power of two.
     *
     * @param atomic whether a change reaches all keys at once. With tracking it ends connections one by one, so until it is
     *     acknowledged, a frame may have an older verdict than the frame before.
     */
    public VerdictCheck(int keys, RuleRevision first, boolean atomic) {
        this.atomic = atomic;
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
                oldestPossible = atomic ? later : oldestPossible;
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
