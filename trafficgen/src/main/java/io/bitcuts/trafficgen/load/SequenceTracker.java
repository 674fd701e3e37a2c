package io.bitcuts.trafficgen.load;

import io.bitcuts.trafficgen.traffic.FrameCycle;

/** What one receiver has seen of one sender's frames. */
final class SequenceTracker {
    private static final int WORD_SHIFT = 6;

    private final Sender sender;
    private final FrameCycle cycle;

    /** A bit for each of the latest frames. A copy of an older one goes unnoticed here, and shows in the returns. */
    private final long[] seen;
    /** For each slot, how many of its frames came back. */
    private final long[] returns;

    private long lastStamped = -1;
    private long highest = -1;
    private int slotOfHighest = -1;
    private long permitted;
    private long reordered;
    private long duplicated;

    /** {@code windowFrames} is a power of two. */
    SequenceTracker(Sender sender, int windowFrames) {
        this.sender = sender;
        this.cycle = sender.cycle();

        this.seen = new long[windowFrames >> WORD_SHIFT];
        this.returns = new long[cycle.slots()];
    }

    /** Learns how far the sender has got. Called after a burst is received and before it is counted. */
    void catchUp() {
        lastStamped = sender.stamped() - 1;
    }

    /** The number of the latest frame that was sent with this sequence number, which is negative if there is none. */
    long frameOf(int sequence) {
        long age = Integer.toUnsignedLong(sender.firstSequence() + (int) lastStamped - sequence);
        return lastStamped - age;
    }

    /** Frames mostly come nearly in order, which spares the division. */
    int slotOf(long frame) {
        long slot = slotOfHighest + (frame - highest);
        return (int) (slot >= 0 && slot < returns.length ? slot : frame % returns.length);
    }

    /** Counts a frame, and returns whether it is new. */
    boolean count(long frame, int slot) {
        int mask = seen.length - 1;
        long word = frame >> WORD_SHIFT;
        long highestWord = highest >> WORD_SHIFT;
        if (frame > highest) {
            if (word != highestWord) {
                forget(highestWord + 1, word);
            }
            highest = frame;
            slotOfHighest = slot;
            seen[(int) word & mask] |= 1L << frame;
        } else if (!countLate(frame, highestWord - word <= mask)) {
            return false;
        }
        returns[slot]++;
        permitted += cycle.passCount(slot);
        return true;
    }

    private void forget(long firstWord, long lastWord) {
        for (long word = Math.max(firstWord, lastWord - seen.length + 1); word <= lastWord; word++) {
            seen[(int) word & (seen.length - 1)] = 0;
        }
    }

    private boolean countLate(long frame, boolean remembered) {
        int at = (int) (frame >> WORD_SHIFT) & (seen.length - 1);
        if (remembered) {
            if ((seen[at] & 1L << frame) != 0) {
                duplicated++;
                return false;
            }
            seen[at] |= 1L << frame;
        }
        reordered++;
        return true;
    }

    /** False also of a frame that is too old to be remembered. */
    boolean hasSeen(long frame) {
        long word = frame >> WORD_SHIFT;
        return frame <= highest
                && (highest >> WORD_SHIFT) - word < seen.length
                && (seen[(int) word & (seen.length - 1)] & 1L << frame) != 0;
    }

    Sender sender() {
        return sender;
    }

    FrameCycle cycle() {
        return cycle;
    }

    long returns(int slot) {
        return returns[slot];
    }

    long permitted() {
        return permitted;
    }

    long reordered() {
        return reordered;
    }

    long duplicated() {
        return duplicated;
    }
}
