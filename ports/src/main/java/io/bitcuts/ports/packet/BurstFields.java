package io.bitcuts.ports.packet;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.guard.PacketFields;

/** The fields of the frames that a burst of keys was parsed from. Clocks are read once for a burst, and only if asked. */
public class BurstFields implements PacketFields {
    public static final long ALL_FRAMES = -1;

    private static final long UNREAD = Long.MIN_VALUE;

    private final int[] frameOfKey = new int[FrameBurst.CAPACITY];
    private FrameBurst frames = new FrameBurst();
    private long unlisted;
    private int listed;
    private long clockNs;
    private long epochSecond;

    /** @param keyed a bit for each frame that has a key in the burst, in order */
    public void begin(FrameBurst newFrames, long keyed) {
        frames = newFrames;
        unlisted = keyed;
        listed = 0;
        clockNs = UNREAD;
        epochSecond = UNREAD;
    }

    /** The index of a key's frame. */
    public int frame(int index) {
        if (unlisted == ALL_FRAMES) {
            return index;
        }
        for (; listed <= index; unlisted &= unlisted - 1) {
            frameOfKey[listed++] = Long.numberOfTrailingZeros(unlisted);
        }
        return frameOfKey[index];
    }

    @Override
    public long get(int index, Field field) {
        if (field.isTime()) {
            epochSecond = epochSecond == UNREAD ? System.currentTimeMillis() / 1000 : epochSecond;
            return field.at(epochSecond);
        }
        int frame = frame(index);
        return FrameFields.get(frames.address(frame), frames.length(frame), field);
    }

    @Override
    public long clockNs() {
        clockNs = clockNs == UNREAD ? System.nanoTime() : clockNs;
        return clockNs;
    }

    @Override
    public boolean areReal() {
        return true;
    }
}
