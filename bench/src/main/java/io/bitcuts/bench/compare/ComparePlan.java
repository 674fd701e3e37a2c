package io.bitcuts.bench.compare;

import io.bitcuts.bench.lookup.RteAcl;
import io.bitcuts.rules.InputException;
import io.bitcuts.tables.memory.TableAllocator;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.table.BuildOptions;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** What to measure on each rule file. */
public record ComparePlan(
        List<Algorithm> algorithms,
        boolean peer,
        boolean sweep,
        boolean traceOnly,
        int rounds,
        Duration roundTime,
        long seed,
        BuildOptions options) {

    /** The algorithms that have both a BINTH and a spfac. */
    private static final List<Algorithm> SWEPT = Stream.of(
                    "bitcuts", "bitcuts-paper", "hicuts", "hypercuts", "efficuts")
            .map(Algorithm::named)
            .toList();

    static final List<Integer> BINTHS = List.of(8, 16, 32);
    static final List<Double> SPFACS = List.of(2.0, 4.0, 8.0);

    private static final int MAX_ROUNDS = 1000;

    public ComparePlan {
        if (rounds < 1 || rounds > MAX_ROUNDS) {
            throw new InputException("--rounds must be from 1 to " + MAX_ROUNDS + ", not " + rounds);
        }
        if (sweep && algorithms.stream().noneMatch(SWEPT::contains)) {
            throw new InputException("--sweep needs an algorithm with BINTH and spfac, one of " + SWEPT);
        }
        if (peer) {
            RteAcl.requireInstalled();
            options = RteAcl.usesHugePages() ? options : options.withAllocator(TableAllocator.PLAIN);
        }
    }

    /** Where the peer has no huge pages, our tables go without them too. */
    boolean hugePages() {
        return !peer || RteAcl.usesHugePages();
    }

    List<Algorithm> swept() {
        return algorithms.stream().filter(each -> sweep && SWEPT.contains(each)).toList();
    }
}
