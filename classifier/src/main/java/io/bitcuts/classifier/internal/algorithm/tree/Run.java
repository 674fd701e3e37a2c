package io.bitcuts.classifier.internal.algorithm.tree;

import io.bitcuts.classifier.internal.algorithm.common.BitCut;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Neighbouring buckets that EffiCuts' equi-dense cutting has fused into one child. */
final class Run {
    private final int first;
    private int last;
    private int[] rules;

    private Run(int bucket, int[] rules) {
        this.first = bucket;
        this.last = bucket;
        this.rules = rules;
    }

    /**
     * Fuses leaves while they stay a leaf, and inner nodes that share a rule while they hold no more than the fullest
     * bucket. Gives nothing if that leaves more runs than a node can search.
     */
    static List<Run> fuse(NodeRules parent, BitCut cut, int[][] buckets, int binth) {
        if (cut.bits() > Nodes.MAX_FUSED_BITS) {
            return List.of();
        }
        int fullest =
                Arrays.stream(buckets).mapToInt(rules -> rules.length).max().orElse(0);
        // A run keeps some of the cut's bits unspent, so only the loss of a rule makes sure that cutting ends.
        int mostRules = Math.min(fullest, parent.size() - 1);
        List<Run> runs = new ArrayList<>(List.of(new Run(0, buckets[0])));
        for (int bucket = 1; bucket < buckets.length && runs.size() <= Nodes.MAX_RUNS; bucket++) {
            if (!runs.getLast().absorbs(buckets[bucket], binth, mostRules)) {
                runs.add(new Run(bucket, buckets[bucket]));
            }
        }
        return runs.size() <= Nodes.MAX_RUNS ? runs : List.of();
    }

    private boolean absorbs(int[] next, int binth, int mostRules) {
        int[] both = union(rules, next);
        boolean innerNodesOverlap =
                rules.length > binth && next.length > binth && both.length < rules.length + next.length;
        if (both.length > (innerNodesOverlap ? mostRules : binth)) {
            return false;
        }
        rules = both;
        last++;
        return true;
    }

    private static int[] union(int[] left, int[] right) {
        int[] both = new int[left.length + right.length];
        int count = 0;
        int from = 0;
        for (int rule : left) {
            while (from < right.length && right[from] <= rule) {
                if (right[from] < rule) {
                    both[count++] = right[from];
                }
                from++;
            }
            both[count++] = rule;
        }
        System.arraycopy(right, from, both, count, right.length - from);
        return Arrays.copyOf(both, count + right.length - from);
    }

    int first() {
        return first;
    }

    int last() {
        return last;
    }

    /** The run's rules, clipped by the leading bits that all its buckets have in common. */
    NodeRules rulesWithin(NodeRules parent, BitCut cut) {
        int varyingBits = Integer.SIZE - Integer.numberOfLeadingZeros(first ^ last);
        BitCut common = BitCut.none(parent.family());
        for (int word = 0; word < parent.family().words(); word++) {
            common = common.with(word, cut.value(-1 << varyingBits, word));
        }
        return parent.within(common, first >>> varyingBits, rules);
    }
}
