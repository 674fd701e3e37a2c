package io.bitcuts.algorithms.groups;

import io.bitcuts.algorithms.bitforest.BitNode;
import io.bitcuts.algorithms.bitforest.Ternary;
import io.bitcuts.algorithms.common.BitCut;
import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.algorithms.common.IntsKey;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Algorithm 1 of the poster. A bit is {@code 64 * word + place}. */
final class PosterTree {
    private static final int MAX_BITS = 16;
    private static final int NO_BIT = -1;
    /** An overlapping rule is copied at most this often on average before cutting stops. */
    private static final int MAX_COPIES = 64;

    private static final int NODE_BYTES = 64;

    private final Family family;
    private final List<Box> boxes;
    private final Ternary ternary;
    private final Parameters parameters;
    private final BuildLimits limits;
    private final Map<IntsKey, BitNode> leaves = new HashMap<>();
    private long workingBytes;

    /**
     * When to stop.
     *
     * @param leafRules the size up to which a subset is inseparable
     * @param threshold the share of inseparable subsets at which a node takes no more bits
     * @param spfac the most buckets and rule copies of a node, per rule
     */
    record Parameters(int leafRules, double threshold, double spfac) {}

    PosterTree(Family family, List<Box> boxes, Ternary ternary, Parameters parameters, BuildLimits limits) {
        this.family = family;
        this.boxes = boxes;
        this.ternary = ternary;
        this.parameters = parameters;
        this.limits = limits;
    }

    BitNode build(int[] rules) {
        long[] patterns = new long[2 * rules.length * family.words()];
        for (int at = 0; at < patterns.length; at += 2) {
            int rule = rules[at / 2 / family.words()];
            patterns[at] = ternary.value(rule, at / 2 % family.words());
            patterns[at + 1] = ternary.fixed(rule, at / 2 % family.words());
        }
        return node(new Subset(family, rules, patterns, 0, 0), MAX_COPIES);
    }

    private BitNode node(Subset whole, double copiesLeft) {
        List<Integer> bits = new ArrayList<>();
        List<Subset> subsets = List.of(whole);
        long copies = whole.size();
        while (bits.size() < MAX_BITS && inseparableShare(subsets) < parameters.threshold()) {
            limits.checkTime();
            int bit = select(subsets);
            List<Subset> halves = bit == NO_BIT ? List.of() : halves(subsets, bit);
            long moreCopies = halves.stream().mapToLong(Subset::size).sum();
            boolean tooWide = !bits.isEmpty() && moreCopies + halves.size() > parameters.spfac() * whole.size();
            if (bit == NO_BIT || tooWide || moreCopies > copiesLeft * whole.size()) {
                break;
            }
            bits.add(bit);
            subsets = halves;
            copies = moreCopies;
        }
        workingBytes += NODE_BYTES + (bits.isEmpty() ? whole.size() : subsets.size()) * (long) Integer.BYTES;
        limits.checkWorkingBytes(workingBytes);
        return bits.isEmpty()
                ? leaf(whole.rules())
                : cut(bits, subsets, whole.size(), copiesLeft * whole.size() / copies);
    }

    private BitNode leaf(int[] rules) {
        return leaves.computeIfAbsent(new IntsKey(rules), key -> new BitNode.Rules(rules));
    }

    /** The subsets stand in the order in which their bits were chosen, and buckets in the order of the key. */
    private BitNode cut(List<Integer> bits, List<Subset> subsets, int ruleCount, double copiesLeft) {
        BitCut cut = BitCut.none(family);
        for (int bit : bits) {
            cut = cut.with(bit / Long.SIZE, 1L << (bit % Long.SIZE));
        }
        BitNode[] children = new BitNode[cut.buckets()];
        for (int bucket = 0; bucket < children.length; bucket++) {
            int index = 0;
            for (int bit : bits) {
                index = 2 * index + (int) (cut.value(bucket, bit / Long.SIZE) >>> bit & 1);
            }
            children[bucket] = node(subsets.get(index), copiesLeft);
        }
        return new BitNode.Cut(cut, children, ruleCount);
    }

    private double inseparableShare(List<Subset> subsets) {
        return (double) subsets.stream().filter(this::isInseparable).count() / subsets.size();
    }

    private boolean isInseparable(Subset subset) {
        return subset.size() <= parameters.leafRules();
    }

    private List<Subset> halves(List<Subset> subsets, int bit) {
        List<Subset> halves = new ArrayList<>(2 * subsets.size());
        for (Subset subset : subsets) {
            halves.add(subset.half(boxes, bit, 0));
            halves.add(subset.half(boxes, bit, 1));
        }
        return halves;
    }

    /**
     * The bit that leaves the smallest largest subset, with ties going to the least sum of squares. A bit counts only if
     * it parts two rules of some subset, so every child has fewer rules than its parent.
     */
    private int select(List<Subset> subsets) {
        int bitCount = family.words() * Long.SIZE;
        int[] zeros = new int[bitCount];
        int[] ones = new int[bitCount];
        int[] largest = new int[bitCount];
        long[] squares = new long[bitCount];
        boolean[] parts = new boolean[bitCount];
        for (Subset subset : subsets) {
            if (!isInseparable(subset)) {
                count(subset, zeros, ones);
                for (int bit = 0; bit < bitCount; bit++) {
                    int low = subset.size() - ones[bit];
                    int high = subset.size() - zeros[bit];
                    largest[bit] = Math.max(largest[bit], Math.max(low, high));
                    squares[bit] += (long) low * low + (long) high * high;
                    parts[bit] |= zeros[bit] > 0 && ones[bit] > 0;
                }
            }
        }
        int best = NO_BIT;
        for (int bit = 0; bit < bitCount; bit++) {
            if (parts[bit]
                    && (best == NO_BIT
                            || largest[bit] < largest[best]
                            || (largest[bit] == largest[best] && squares[bit] < squares[best]))) {
                best = bit;
            }
        }
        return best;
    }

    private void count(Subset subset, int[] zeros, int[] ones) {
        Arrays.fill(zeros, 0);
        Arrays.fill(ones, 0);
        for (int index = 0; index < subset.size(); index++) {
            for (int word = 0; word < family.words(); word++) {
                countBits(ones, word, subset.value(index, word));
                countBits(zeros, word, subset.fixed(index, word) & ~subset.value(index, word));
            }
        }
    }

    private static void countBits(int[] counts, int word, long bits) {
        for (long left = bits; left != 0; left &= left - 1) {
            counts[word * Long.SIZE + Long.numberOfTrailingZeros(left)]++;
        }
    }
}
