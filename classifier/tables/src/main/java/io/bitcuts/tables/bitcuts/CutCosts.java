package io.bitcuts.tables.bitcuts;

import java.util.Arrays;

/**
 * Weighs time against memory while cutting. The unit is one node step for the traffic of one rule, as if traffic were
 * spread evenly over the rules in a bucket.
 */
final class CutCosts {
    /** A leaf of the usual size. */
    private static final double LEAF_STEPS = 2;

    /** A node splits its rules about as well as this many perfect bits would. */
    private static final double BITS_PER_LEVEL = 4;
    /** Each rule makes a block span more cache lines. */
    private static final double STEPS_PER_LEAF_RULE = 0.05;
    /** Some keys go on to a second block. That is worth a cut in a node that is there anyway, but no node of its own. */
    private static final double SECOND_BLOCK_STEPS = 0.8;
    /** How much of a node step is saved by cutting a bucket in its parent's node instead. */
    private static final double SHARE_OF_STEP_SAVED = 0.35;
    /** Many children are never read, so their bytes take less of the cache than a rule's. */
    private static final double CHILD_DISCOUNT = 0.5;

    private static final double MOST_STEPS_PER_BLIND_COPY = 3;
    private static final int TABULATED_RULES = 1024;

    private final int leafRules;
    private final double perCopy;
    private final double perChild;
    private final double[] stepsOfSize = new double[TABULATED_RULES];

    /** A higher price per byte makes a smaller, slower table. */
    CutCosts(int words, int leafRules, double perByte) {
        this.leafRules = leafRules;
        this.perCopy = perByte * Layout.ruleBytes(words);
        this.perChild = perByte * Integer.BYTES * CHILD_DISCOUNT;
        Arrays.setAll(stepsOfSize, this::estimateSteps);
    }

    int leafRules() {
        return leafRules;
    }

    /** What doubling a node's children costs. */
    double ofAnotherBit(int bitsSoFar) {
        return bitsSoFar < Layout.MAX_CUT_BITS ? perChild * (1 << bitsSoFar) : Double.POSITIVE_INFINITY;
    }

    /** The steps saved by cutting a bucket on one bit, less the price of the rules that go to both sides. */
    double gain(int rules, int zeros, int ones) {
        int copies = rules - zeros - ones;
        double zeroTraffic = zeros + copies * 0.5;
        return rules * steps(rules)
                - zeroTraffic * steps(rules - ones)
                - (rules - zeroTraffic) * steps(rules - zeros)
                - copies * perCopy;
    }

    /** What it is worth to cut a bucket in this node, if it would otherwise need a node of its own. */
    double leastGain(int rules) {
        return rules * SHARE_OF_STEP_SAVED;
    }

    /** As {@link #gain}, where the other choice is not a later cut but one long leaf. */
    double gainOverLeaf(int rules, int zeros, int ones) {
        int copies = rules - zeros - ones;
        double zeroTraffic = zeros + copies * 0.5;
        double spared = zeroTraffic * ones + (rules - zeroTraffic) * zeros;
        boolean fits = rules - Math.min(zeros, ones) <= leafRules;
        return LEAF_STEPS * Math.max(spared / Layout.USUAL_LEAF_RULES, fits ? rules : 0) - copies * perCopy;
    }

    /** Whether memory is cheap enough to double a bucket in the mere hope that its halves can be cut. */
    boolean allowsBlindCut(int rules) {
        return rules > 2 * Layout.USUAL_LEAF_RULES && perCopy < MOST_STEPS_PER_BLIND_COPY;
    }

    private double steps(int rules) {
        return rules < TABULATED_RULES ? stepsOfSize[rules] : estimateSteps(rules);
    }

    private double estimateSteps(int rules) {
        if (rules <= leafRules) {
            return STEPS_PER_LEAF_RULE * rules + (rules > Layout.BLOCK_RULES ? SECOND_BLOCK_STEPS : 0);
        }
        return estimateSteps(leafRules) + 1 + Math.log((double) rules / leafRules) / Math.log(2) / BITS_PER_LEVEL;
    }
}
