package io.bitcuts.reports.bench;

import io.bitcuts.reports.page.Csv;
import io.bitcuts.reports.page.Host;
import io.bitcuts.reports.page.Page;
import io.bitcuts.reports.page.Report;
import java.util.List;

/**
 * A sweep over links, algorithms, traffic and workers.
 *
 * @param notes sentences that a reader of these figures needs
 */
public record BenchReport(List<Host> hosts, List<BenchTable> tables, List<BenchRun> runs, List<String> notes)
        implements Report {
    public static final String KIND = "bench";

    public long wrongVerdicts() {
        return runs.stream().mapToLong(BenchRun::wrongVerdicts).sum();
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public Page page() {
        return new BenchPage(this).page();
    }

    @Override
    public Csv csv() {
        return Csv.of("""
                port algorithm traffic workers frameBytes mpps gbpsL1 gbpsL2 wrongVerdicts coresShared generatorLimited
                frames lost headers rules link label""", runs);
    }
}
