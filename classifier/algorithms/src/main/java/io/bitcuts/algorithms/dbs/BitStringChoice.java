package io.bitcuts.algorithms.dbs;

import io.bitcuts.algorithms.bitforest.Ternary;
import io.bitcuts.algorithms.common.BitCut;
import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.rules.header.Family;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** The paper's two ways to choose a bit-string. A bit is {@code 64 * word + place}. */
final class BitStringChoice {
    private static final int MAX_SWAP_PASSES = 3;

    private final Family family;
    private final BuildLimits limits;
    private final Wrap wrap;
    /** The bits that some rule fixes. No other bit tells two rules apart. */
    private final List<Integer> candidates = new ArrayList<>();

    private final int length;

    BitStringChoice(Family family, Ternary rules, int maxLength, BuildLimits limits) {
        this.family = family;
        this.limits = limits;
        for (int word = 0; word < rules.words(); word++) {
            long fixed = 0;
            for (int rule = 0; rule < rules.rules(); rule++) {
                fixed |= rules.fixed(rule, word);
            }
            for (; fixed != 0; fixed &= fixed - 1) {
                candidates.add(word * Long.SIZE + Long.numberOfTrailingZeros(fixed));
            }
        }
        this.length = Math.min(maxLength, candidates.size());
        limits.checkBytes((long) Integer.BYTES << length);
        this.wrap = new Wrap(rules, length);
    }

    /** Adds the most effective bit until the string is long enough. */
    BitCut incremental() {
        List<Integer> bits = new ArrayList<>(candidates);
        for (int chosen = 1; chosen <= length; chosen++) {
            improve(bits, chosen, chosen - 1, score(bits, chosen));
        }
        return cut(bits, length);
    }

    /** Starts from random bits, and swaps each for any other that does better, until a pass changes nothing. */
    BitCut swap(long seed) {
        List<Integer> bits = new ArrayList<>(candidates);
        Collections.shuffle(bits, new Random(seed));
        Wrap.Score score = score(bits, length);
        Wrap.Score before = Wrap.Score.WORST;
        for (int pass = 0; pass < MAX_SWAP_PASSES && score.beats(before); pass++) {
            before = score;
            for (int place = 0; place < length; place++) {
                score = improve(bits, length, place, score);
            }
        }
        return cut(bits, length);
    }

    /** Tries every bit after the first {@code chosen} in one place among them, and keeps the best. */
    private Wrap.Score improve(List<Integer> bits, int chosen, int place, Wrap.Score current) {
        Wrap.Score best = current;
        for (int other = chosen; other < bits.size(); other++) {
            Collections.swap(bits, place, other);
            Wrap.Score score = score(bits, chosen);
            if (score.beats(best)) {
                best = score;
            } else {
                Collections.swap(bits, place, other);
            }
        }
        return best;
    }

    private Wrap.Score score(List<Integer> bits, int chosen) {
        limits.checkTime();
        return wrap.score(cut(bits, chosen));
    }

    private BitCut cut(List<Integer> bits, int chosen) {
        BitCut cut = BitCut.none(family);
        for (int bit : bits.subList(0, chosen)) {
            cut = cut.with(bit / Long.SIZE, 1L << (bit % Long.SIZE));
        }
        return cut;
    }
}
