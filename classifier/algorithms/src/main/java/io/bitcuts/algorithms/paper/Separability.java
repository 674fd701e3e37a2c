package io.bitcuts.algorithms.paper;

import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.algorithms.tree.NodeRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The sizes of the paper's bit separability sets. A bit separates each rule that has it 0 from each that has it 1.
 * Written out, those pairs take N squared space, so they are counted: rules that look alike on the bits taken so far
 * form a class, and all of a class are still unseparated from the same rules.
 */
final class Separability {
    static final int NO_BIT = -1;

    /** A bit of the key, counted through its words, with the sets of rules that have it 0 and 1. */
    private static final class Candidate {
        private final int bit;
        private final long[] zeros;
        private final long[] ones;
        private long pairs;

        Candidate(int bit, int setLength) {
            this.bit = bit;
            this.zeros = new long[setLength];
            this.ones = new long[setLength];
        }
    }

    private final BuildLimits limits;
    private final int setLength;
    private final List<Candidate> candidates = new ArrayList<>();
    private final List<Candidate> taken = new ArrayList<>();

    /** For each number of taken bits, the class being counted and the rules that are unseparated from it. */
    private final List<long[]> members = new ArrayList<>();

    private final List<long[]> unseparated = new ArrayList<>();
    private final int[] memberWords;
    private final int[] unseparatedWords;

    Separability(NodeRules rules, BuildLimits limits) {
        this.limits = limits;
        this.setLength = Math.ceilDiv(rules.size(), Long.SIZE);
        this.memberWords = new int[setLength];
        this.unseparatedWords = new int[setLength];
        long[] all = new long[setLength];
        Arrays.fill(all, -1);
        members.add(all);
        unseparated.add(all);
        for (int word = 0; word < rules.family().words(); word++) {
            addCandidates(rules, word);
        }
    }

    private void addCandidates(NodeRules rules, int word) {
        long[] fixed = new long[rules.size()];
        long anyZero = 0;
        long anyOne = 0;
        for (int rule = 0; rule < fixed.length; rule++) {
            fixed[rule] = rules.fixedBits(rule, word);
            anyZero |= fixed[rule] & ~rules.value(rule, word);
            anyOne |= fixed[rule] & rules.value(rule, word);
        }
        for (long rest = anyZero & anyOne; rest != 0; rest ^= Long.highestOneBit(rest)) {
            int bit = Long.numberOfTrailingZeros(Long.highestOneBit(rest));
            Candidate candidate = new Candidate(word * Long.SIZE + bit, setLength);
            for (int rule = 0; rule < fixed.length; rule++) {
                long value = rules.value(rule, word);
                candidate.zeros[rule / Long.SIZE] |= ((fixed[rule] & ~value) >>> bit & 1) << rule;
                candidate.ones[rule / Long.SIZE] |= ((fixed[rule] & value) >>> bit & 1) << rule;
            }
            candidates.add(candidate);
        }
    }

    /** Takes the bit that separates the most pairs that are left, the leading one of equals, if any separates one. */
    int takeBestBit() {
        candidates.forEach(candidate -> candidate.pairs = 0);
        countClasses(0);
        candidates.removeIf(candidate -> candidate.pairs == 0);
        if (candidates.isEmpty()) {
            return NO_BIT;
        }
        Candidate best = candidates.getFirst();
        for (Candidate candidate : candidates) {
            best = candidate.pairs > best.pairs ? candidate : best;
        }
        candidates.remove(best);
        taken.add(best);
        members.add(new long[setLength]);
        unseparated.add(new long[setLength]);
        return best.bit;
    }

    private void countClasses(int depth) {
        if (depth == taken.size()) {
            countClass(members.get(depth), unseparated.get(depth));
            return;
        }
        if (setLength > 1) {
            limits.checkTime();
        }
        Candidate bit = taken.get(depth);
        countPart(depth, bit, -1, 0);
        countPart(depth, bit, 0, -1);
        countPart(depth, bit, 0, 0);
    }

    /** Goes on with the members that have a taken bit 0, 1 or, where neither flag is all ones, wild. */
    private void countPart(int depth, Candidate bit, long isZero, long isOne) {
        long[] wholeClass = members.get(depth);
        long[] partClass = members.get(depth + 1);
        long[] wholeRest = unseparated.get(depth);
        long[] partRest = unseparated.get(depth + 1);
        long any = 0;
        for (int at = 0; at < setLength; at++) {
            partClass[at] = wholeClass[at] & ~(bit.zeros[at] ^ isZero) & ~(bit.ones[at] ^ isOne);
            partRest[at] = wholeRest[at] & ~(bit.ones[at] & isZero | bit.zeros[at] & isOne);
            any |= partClass[at];
        }
        if (any != 0) {
            countClasses(depth + 1);
        }
    }

    private void countClass(long[] inClass, long[] rest) {
        int classWords = listWords(inClass, memberWords);
        int restWords = listWords(rest, unseparatedWords);
        for (Candidate candidate : candidates) {
            long zeros = common(candidate.zeros, inClass, memberWords, classWords);
            if (zeros != 0) {
                candidate.pairs += zeros * common(candidate.ones, rest, unseparatedWords, restWords);
            }
        }
    }

    /** Lists the words of a set that are not zero, which in a large node are few. */
    private static int listWords(long[] set, int[] words) {
        int count = 0;
        for (int at = 0; at < set.length; at++) {
            if (set[at] != 0) {
                words[count++] = at;
            }
        }
        return count;
    }

    private static int common(long[] dense, long[] sparse, int[] words, int wordCount) {
        int rules = 0;
        for (int index = 0; index < wordCount; index++) {
            rules += Long.bitCount(dense[words[index]] & sparse[words[index]]);
        }
        return rules;
    }
}
