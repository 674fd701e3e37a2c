package io.bitcuts.algorithms.tree;

import io.bitcuts.algorithms.common.BitCut;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Neighbouring buckets that EffiCuts' equi-dense cutting has fused into one child. */
final class FusedBuckets {
    private final int first;
    private final int last;
    private final int[] rules;

    private FusedBuckets(int first, int last, int[] rules) {
        this.first = first;
        this.last = last;
        this.rules = rules;
    }

    /**
     * Fuses leaves while they stay a leaf, and inner nodes that share a rule while they stay smaller than the fullest
     * bucket. Inner nodes fuse only into aligned blocks, whose regions can be cut again. Gives nothing if that leaves
     * more runs than a node can search.
     */
    static List<FusedBuckets> fuse(int[][] buckets, int binth) {
        if (buckets.length > 1 << Nodes.MAX_FUSED_BITS) {
            return List.of();
        }
        int fullest =
                Arrays.stream(buckets).mapToInt(rules -> rules.length).max().orElse(0);
        List<FusedBuckets> runs = new ArrayList<>();
        for (int bucket = 0; bucket < buckets.length; bucket++) {
            FusedBuckets run = new FusedBuckets(bucket, bucket, buckets[bucket]);
            while (!runs.isEmpty()) {
                FusedBuckets before = runs.getLast();
                int[] both = union(before.rules, run.rules);
                if (both.length > binth && !(both.length < fullest && before.pairsWith(run, both.length, binth))) {
                    break;
                }
                runs.removeLast();
                run = new FusedBuckets(before.first, bucket, both);
            }
            runs.add(run);
        }
        return runs.size() <= Nodes.MAX_RUNS && runs.size() < buckets.length ? runs : List.of();
    }

    /** Whether this and the next run are inner nodes that share a rule and are the halves of an aligned block. */
    private boolean pairsWith(FusedBuckets next, int rulesOfBoth, int binth) {
        int length = next.first - first;
        return rules.length > binth
                && next.rules.length > binth
                && rulesOfBoth < rules.length + next.rules.length
                && next.last - last == length
                && first % (2 * length) == 0;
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

    /** The run's rules, clipped by the leading bits that all its buckets have in common. */
    NodeRules rulesWithin(NodeRules parent, BitCut cut) {
        int varyingBits = Integer.SIZE - Integer.numberOfLeadingZeros(first ^ last);
        return parent.within(cut.withoutLast(varyingBits), first >>> varyingBits, rules);
    }
}
