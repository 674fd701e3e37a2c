package io.bitcuts.reports.bench;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.bitcuts.reports.page.Csv;
import io.bitcuts.reports.page.Host;
import io.bitcuts.reports.page.Page;
import io.bitcuts.reports.page.Report;
import io.bitcuts.reports.result.Rfc2544Result;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A sweep over links, algorithms, traffic and workers.
 *
 * @param notes sentences that a reader of these figures needs
 * @param rfc2544 the tests behind each run, if the sweep made those
 */
public record BenchReport(
        List<Host> hosts,
        List<BenchTable> tables,
        List<BenchRun> runs,
        List<String> notes,
        @Nullable List<Rfc2544Result> rfc2544)
        implements Report {
    public static final String KIND = "bench";

    @JsonProperty
    public boolean emulated() {
        return Host.anyEmulated(hosts);
    }

    List<Rfc2544Result> searches() {
        return Objects.requireNonNullElse(rfc2544, List.of());
    }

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
                frames lost headers rules link label mppsMin mppsMax unsteady lineGbps emulated""", runs);
    }
}
