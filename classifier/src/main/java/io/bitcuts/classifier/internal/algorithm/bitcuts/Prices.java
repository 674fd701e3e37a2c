package io.bitcuts.classifier.internal.algorithm.bitcuts;

import java.util.Arrays;

/**
 * Weighs time against memory while cutting. The unit is one node step for the traffic of one rule, as if traffic were
 * spread evenly over the rules in a bucket.
 */
final class Prices {
    static final double BLOCK_STEPS = 2;

    /** A node parts its rules about as well as this many perfect bits would. */
    private static final double BITS_PER_LEVEL = Tune.get("bpl", 4);

    private static final double LEVEL = Tune.get("level", 0.7);
    private static final double RULE = Tune.get("rule", 0.05);
    private static final double SLOT = Tune.get("slot", 1);
    private static final double LEAST = Tune.get("least", 0.2);
    private static final double OVER = Tune.get("over", 2);
    private static final int TABULATED_RULES = 1024;

    private final int leafRules;
    private final double perCopy;
    private final double perChild;
    private final double[] stepsOfSize = new double[TABULATED_RULES];

    /** A higher price per byte makes a smaller, slower table. */
    Prices(int words, int leafRules, double perByte) {
        this.leafRules = leafRules;
        this.perCopy = perByte * Layout.ruleBytes(words);
        this.perChild = perByte * Integer.BYTES * SLOT;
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
        return rules * LEAST;
    }

    /** As {@link #gain}, where the other choice is not a later cut but one long leaf. */
    double gainOverLeaf(int rules, int zeros, int ones) {
        int copies = rules - zeros - ones;
        double zeroTraffic = zeros + copies * 0.5;
        double spared = zeroTraffic * ones + (rules - zeroTraffic) * zeros;
        boolean fits = rules - Math.min(zeros, ones) <= leafRules;
        return OVER * Math.max(spared / Layout.BLOCK_RULES, fits ? rules : 0) - copies * perCopy;
    }

    /** Whether memory is cheap enough to double a bucket in the mere hope that its halves can be cut. */
    boolean allowsBlindCut(int rules) {
        return rules > 2 * Layout.BLOCK_RULES && perCopy < 1;
    }

    private double steps(int rules) {
        return rules < TABULATED_RULES ? stepsOfSize[rules] : estimateSteps(rules);
    }

    private double estimateSteps(int rules) {
        if (rules <= leafRules) {
            return RULE * rules;
        }
        return RULE * leafRules + LEVEL + Math.log((double) rules / leafRules) / Math.log(2) / BITS_PER_LEVEL;
    }
}
