package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.FieldSet;
import io.bitcuts.rules.header.Transport;
import java.util.Arrays;

/**
 * The rules that can still be the first match inside a region, each clipped to it. A port range counts as the bits that
 * its ends share, so it gains fixed bits as regions get smaller. Rules are known here by their index, in match order.
 */
final class Candidates {
    /** Up to this many rules, each is tested against every earlier one; beyond it, against the broadest alone. */
    private static final int ALL_PAIRS_RULES = 48;

    private static final int PORT_MAX = 0xFFFF;

    private final int words;
    private final int[] positions;
    /** For each rule and word: the bits that must be 0, then those that must be 1, without the region's own. */
    private final long[] required;
    /** For each rule: the lowest ports, then the highest with the guard bits set. */
    private final long[] ports;

    private int size;

    Candidates(Box[] boxes, int[] candidates, NodeRegion region) {
        this.words = region.masks().length;
        this.positions = new int[candidates.length];
        this.required = new long[candidates.length * 2 * words];
        this.ports = new long[candidates.length * 2];
        int broadest = 0;
        for (int position : candidates) {
            if (clip(boxes[position], region) && !isCovered(candidates.length <= ALL_PAIRS_RULES ? -1 : broadest)) {
                broadest = narrowness(size) < narrowness(broadest) ? size : broadest;
                positions[size++] = position;
            }
        }
    }

    int size() {
        return size;
    }

    int words() {
        return words;
    }

    int[] positions() {
        return Arrays.copyOf(positions, size);
    }

    int[] positions(int[] rules) {
        int[] chosen = new int[rules.length];
        for (int at = 0; at < rules.length; at++) {
            chosen[at] = positions[rules[at]];
        }
        return chosen;
    }

    long zeros(int rule, int word) {
        return required[2 * (rule * words + word)];
    }

    long ones(int rule, int word) {
        return required[2 * (rule * words + word) + 1];
    }

    /** For a port whose range is no run of whole bits: the bit at which it is best cut in two. Else zero. */
    long straddledBit(int rule, int portShift, NodeRegion region) {
        long low = ports[2 * rule] >>> portShift & PORT_MAX;
        long high = ports[2 * rule + 1] >>> portShift & PORT_MAX;
        long top = Long.highestOneBit(low ^ high);
        long free = (top - 1) & ~(region.masks()[words - 1] >>> portShift);
        return top == 0 || ((low | ~high) & free) == 0 ? 0 : top << portShift;
    }

    /** Writes a box into the next free place, and says whether any of it lies in the region. */
    private boolean clip(Box box, NodeRegion region) {
        int last = words - 1;
        for (int word = 0; word < last; word++) {
            require(word, box.column(2 * word), box.column(2 * word + 1) & ~region.masks()[word]);
        }
        long low = box.column(2 * last);
        long high = box.column(2 * last + 1);
        ports[2 * size] = 0;
        ports[2 * size + 1] = Transport.GUARD_BITS;
        long source = clipPort(low, high, Transport.SOURCE_PORT_SHIFT, region);
        long destination = clipPort(low, high, Transport.DESTINATION_PORT_SHIFT, region);
        long fixed = high & Transport.MASKED_BITS | source | destination;
        require(last, low & Transport.MASKED_BITS | ports[2 * size], fixed & ~region.masks()[last]);
        return source >= 0 && destination >= 0;
    }

    /** Returns the bits that the clipped range fixes, or -1 if nothing is left of it. */
    private long clipPort(long lows, long highs, int shift, NodeRegion region) {
        long value = region.values()[words - 1] >>> shift & PORT_MAX;
        long mask = region.masks()[words - 1] >>> shift & PORT_MAX;
        long low = FieldSet.leastFrom(lows >>> shift & PORT_MAX, value, mask);
        long high = FieldSet.greatestUpTo(highs >>> shift & PORT_MAX, value, mask);
        if (low > high) {
            return -1;
        }
        ports[2 * size] |= low << shift;
        ports[2 * size + 1] |= high << shift;
        return (-1L << (Long.SIZE - Long.numberOfLeadingZeros(low ^ high)) & PORT_MAX) << shift;
    }

    private void require(int word, long value, long fixed) {
        required[2 * (size * words + word)] = ~value & fixed;
        required[2 * (size * words + word) + 1] = value & fixed;
    }

    private boolean isCovered(int onlyBy) {
        if (onlyBy >= 0) {
            return size > 0 && covers(onlyBy, size);
        }
        for (int earlier = 0; earlier < size; earlier++) {
            if (covers(earlier, size)) {
                return true;
            }
        }
        return false;
    }

    private boolean covers(int outer, int inner) {
        for (int at = 0; at < 2 * words; at++) {
            if ((required[2 * outer * words + at] & ~required[2 * inner * words + at]) != 0) {
                return false;
            }
        }
        long lowsWithin = (ports[2 * inner] | Transport.GUARD_BITS) - ports[2 * outer];
        long highsWithin = ports[2 * outer + 1] - (ports[2 * inner + 1] & Transport.PORT_BITS);
        return (lowsWithin & highsWithin & Transport.GUARD_BITS) == Transport.GUARD_BITS;
    }

    private int narrowness(int rule) {
        int bits = 0;
        for (int word = 0; word < words; word++) {
            bits += Long.bitCount(zeros(rule, word) | ones(rule, word));
        }
        return bits;
    }
}
