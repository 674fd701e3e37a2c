package io.bitcuts.cli.compare;

import io.bitcuts.classifier.internal.algorithm.Algorithm;
import io.bitcuts.classifier.internal.table.BuildOptions;
import java.time.Duration;
import java.util.List;

/** What to measure on each rule file. */
record Plan(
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
    static final List<Algorithm> SWEPT = List.of(
            Algorithm.BITCUTS, Algorithm.BITCUTS_PAPER, Algorithm.HICUTS, Algorithm.HYPERCUTS, Algorithm.EFFICUTS);

    static final List<Integer> BINTHS = List.of(8, 16, 32);
    static final List<Double> SPFACS = List.of(2.0, 4.0, 8.0);

    List<Algorithm> swept() {
        return algorithms.stream().filter(each -> sweep && SWEPT.contains(each)).toList();
    }
}
