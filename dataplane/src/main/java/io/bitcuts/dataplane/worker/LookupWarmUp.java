package io.bitcuts.dataplane.worker;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.synth.Synth;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.policy.Policy;
import io.bitcuts.tables.table.BuildOptions;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Lookups in one table, over and over, to warm up its code apart from any frames. */
final class LookupWarmUp {
    private static final int BURSTS = 16;
    private static final int PRACTICE_RULES = 250;
    private static final int CALLS_PER_ROUND = 512;
    private static final long ROUND_LIMIT_NS = 2_000_000;

    private final Policy policy;
    private final Space space;
    private final List<KeyBurst> bursts;
    private final int[] verdicts = new int[KeyBurst.CAPACITY];
    private int calls;

    LookupWarmUp(Policy policy, RuleSet rules, Space space) {
        this.policy = policy;
        this.space = space;
        Random random = new Random(1);
        this.bursts = IntStream.range(0, BURSTS)
                .mapToObj(burst -> {
                    KeyBurst keys = new KeyBurst(space.family());
                    // An empty burst shows the JIT the early way out of a lookup.
                    int size = burst % 4 == 0 ? burst * 3 : KeyBurst.CAPACITY;
                    IntStream.range(0, size).forEach(_ -> keys.add(WarmUpTraffic.key(rules, space, random)));
                    return keys;
                })
                .toList();
    }

    /**
     * Tables with inner nodes, long leaves and several trees. The first rules may need none of that code, or none for
     * one family, and the next that are loaded all of it.
     */
    static CompiledPolicy practicePolicy(Family family) {
        RuleSet rules = Synth.rules(Synth.Kind.FW, family, PRACTICE_RULES, 1);
        return CompiledPolicy.compile(rules, Algorithm.BITCUTS, BuildOptions.DEFAULTS);
    }

    void round() {
        long startNs = System.nanoTime();
        for (int call = 0; call < CALLS_PER_ROUND && System.nanoTime() - startNs < ROUND_LIMIT_NS; call++) {
            policy.decide(space, bursts.get(calls++ % BURSTS), verdicts);
        }
    }
}
