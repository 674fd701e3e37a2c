package io.bitcuts.ports.packet;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.key.KeyBurst;
import java.util.Arrays;

/** Sorts a burst of frames into a burst of keys for each {@link Space}. One thread owns it. It allocates nothing. */
public final class BurstParser {
    private final KeyBurst[] keys = Arrays.stream(Space.values())
            .map(space -> new KeyBurst(space.family()))
            .toArray(KeyBurst[]::new);
    private final KeyBurst ipv4 = keys[Space.IPV4.ordinal()];
    private final long[] framesOfSpace = new long[keys.length];
    private final Reason[] reasons = new Reason[FrameBurst.CAPACITY];
    private final FrameParser parser = new FrameParser();
    private long keyless;

    /**
     * Parses the frames.
     *
     * @return whether all are plain IPv4; only the keys of {@link Space#IPV4} are then set, one for each frame
     */
    public boolean parse(FrameBurst frames, boolean fromCapture) {
        long others = PlainIpv4.extract(frames, ipv4);
        if (others == 0) {
            ipv4.size(frames.size());
            return true;
        }
        sort(frames, others, fromCapture);
        return false;
    }

    /** The keys of a space, in the order of their frames. */
    public KeyBurst keys(Space space) {
        return keys[space.ordinal()];
    }

    /** A bit for each frame that has a key in this space. */
    public long frames(Space space) {
        return framesOfSpace[space.ordinal()];
    }

    /** A bit for each frame that has a {@link #reason} in place of a key. */
    public long keylessFrames() {
        return keyless;
    }

    public Reason reason(int frame) {
        return reasons[frame];
    }

    private void sort(FrameBurst frames, long others, boolean fromCapture) {
        keyless = 0;
        for (int space = 0; space < keys.length; space++) {
            keys[space].size(0);
            framesOfSpace[space] = 0;
        }
        for (int frame = 0; frame < frames.size(); frame++) {
            if ((others >>> frame & 1) == 0) {
                keepPlainKey(frame);
                continue;
            }
            int length = frames.length(frame);
            Reason reason = parser.parse(frames.address(frame), length, length, fromCapture);
            if (reason == null) {
                addParsedKey(frame);
            } else {
                reasons[frame] = reason;
                keyless |= 1L << frame;
            }
        }
    }

    /** A key only ever moves down, so it overwrites none that is still to come. */
    private void keepPlainKey(int frame) {
        int index = append(Space.IPV4, frame);
        ipv4.setWord(index, 0, ipv4.word(frame, 0));
        ipv4.setWord(index, 1, ipv4.word(frame, 1));
    }

    private void addParsedKey(int frame) {
        Space space = parser.space();
        KeyBurst burst = keys(space);
        int index = append(space, frame);
        for (int word = 0; word < space.family().words(); word++) {
            burst.setWord(index, word, parser.word(word));
        }
    }

    private int append(Space space, int frame) {
        KeyBurst burst = keys(space);
        framesOfSpace[space.ordinal()] |= 1L << frame;
        burst.size(burst.size() + 1);
        return burst.size() - 1;
    }
}
