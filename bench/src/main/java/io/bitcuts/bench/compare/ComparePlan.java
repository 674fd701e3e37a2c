package io.bitcuts.bench.compare;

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
        Duration turn,
        long seed,
        BuildOptions options,
        boolean hugePages) {

    /** The algorithms that have both a BINTH and a spfac. */
    public static final List<Algorithm> SWEPT = Stream.of("bitcuts", "bitcuts-paper", "hicuts", "hypercuts", "efficuts")
            .map(Algorithm::named)
            .toList();

    static final List<Integer> BINTHS = List.of(8, 16, 32);
    static final List<Double> SPFACS = List.of(2.0, 4.0, 8.0);

    List<Algorithm> swept() {
        return algorithms.stream().filter(each -> sweep && SWEPT.contains(each)).toList();
    }
}
