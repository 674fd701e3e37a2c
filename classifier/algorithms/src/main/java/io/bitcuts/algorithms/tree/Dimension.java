package io.bitcuts.algorithms.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One field of a node, as the equal-sized cutters see it. Regions are aligned powers of two, so cutting into
 * 2<sup>k</sup> equal parts is a cut on the k leading bits. Leaving out the bits on which all rules agree is region
 * compaction.
 */
public final class Dimension {
    /** What a cut of this field alone would give: the rules of the fullest part, and those of all parts together. */
    public record Parts(int fullest, long total) {}

    private final int field;
    private final long liveBits;
    private final long[] lows;
    private final long[] highs;

    private Dimension(NodeRules rules, int field, long liveBits) {
        this.field = field;
        this.liveBits = liveBits;
        this.lows = new long[rules.size()];
        this.highs = new long[rules.size()];
        for (int rule = 0; rule < lows.length; rule++) {
            lows[rule] = Long.compress(rules.low(rule, field), liveBits);
            highs[rule] = Long.compress(rules.high(rule, field), liveBits);
        }
    }

    /** The fields of a node that are worth cutting. */
    public static List<Dimension> of(NodeRules rules) {
        List<Dimension> dimensions = new ArrayList<>();
        for (int field = 0; field < rules.family().fields(); field++) {
            long liveBits = rules.liveBits(field);
            if (liveBits != 0) {
                dimensions.add(new Dimension(rules, field, liveBits));
            }
        }
        return dimensions;
    }

    public int field() {
        return field;
    }

    public int bits() {
        return Long.bitCount(liveBits);
    }

    /** The field's bits that a cut into 2<sup>bits</sup> parts reads. */
    public long leading(int bits) {
        return Long.expand(-1L << (bits() - bits), liveBits);
    }

    public int distinctRanges() {
        long[] ranges = new long[lows.length];
        Arrays.setAll(ranges, rule -> lows[rule] << Integer.SIZE | highs[rule]);
        Arrays.sort(ranges);
        int distinct = 1;
        for (int at = 1; at < ranges.length; at++) {
            distinct += ranges[at] == ranges[at - 1] ? 0 : 1;
        }
        return distinct;
    }

    /** Takes a mask that is no prefix for its bounding range, which is close enough for a heuristic. */
    public Parts cut(int bits) {
        int shift = bits() - bits;
        int[] changes = new int[(1 << bits) + 1];
        for (int rule = 0; rule < lows.length; rule++) {
            changes[(int) (lows[rule] >>> shift)]++;
            changes[(int) (highs[rule] >>> shift) + 1]--;
        }
        int rules = 0;
        int fullest = 0;
        long total = 0;
        for (int change : changes) {
            rules += change;
            fullest = Math.max(fullest, rules);
            total += rules;
        }
        return new Parts(fullest, total);
    }
}
