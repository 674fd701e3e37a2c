package io.bitcuts.trafficgen.traffic;

import io.bitcuts.rules.InputException;
import java.util.List;

/** The sizes of successive frames, FCS included: one size, or IMIX. */
public record FrameSize(String name, List<Integer> pattern) {
    public static final int FCS_BYTES = 4;
    public static final int MIN_BYTES = 64;
    public static final int MAX_BYTES = 1518;

    /** The simple IMIX: seven, four and one parts. */
    public static final FrameSize IMIX =
            new FrameSize("imix", List.of(64, 594, 64, 64, 594, 64, 1518, 64, 594, 64, 64, 594));

    public static FrameSize of(int bytes) {
        return parse(Integer.toString(bytes));
    }

    public static FrameSize parse(String text) {
        if (text.equalsIgnoreCase(IMIX.name)) {
            return IMIX;
        }
        int bytes = text.matches("[0-9]{1,5}") ? Integer.parseInt(text) : 0;
        if (bytes < MIN_BYTES || bytes > MAX_BYTES) {
            throw new InputException(
                    "a frame size is from " + MIN_BYTES + " to " + MAX_BYTES + " bytes, or imix, not '" + text + "'");
        }
        return new FrameSize(Integer.toString(bytes), List.of(bytes));
    }

    int bytesAt(int position) {
        return pattern.get(position % pattern.size());
    }

    @Override
    public String toString() {
        return name;
    }
}
