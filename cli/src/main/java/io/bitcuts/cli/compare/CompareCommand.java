package io.bitcuts.cli.compare;

import io.bitcuts.bench.compare.BenchmarkSet;
import io.bitcuts.bench.compare.ComparePlan;
import io.bitcuts.bench.compare.Comparison;
import io.bitcuts.bench.compare.PeerCompetitor;
import io.bitcuts.cli.common.Algorithms;
import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.cli.common.BuildFlags;
import io.bitcuts.cli.common.RuleFlags;
import io.bitcuts.cli.report.ReportFlags;
import io.bitcuts.rules.InputException;
import io.bitcuts.tables.policy.Algorithm;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "compare",
        description = "Sets algorithms side by side: lookup rate, memory, accesses, build time and updates.",
        footer = "  bitcuts compare configs/acl-1k.rules --algorithm all --peer rte_acl --out out/")
public final class CompareCommand extends BaseCommand {
    private static final String JOURNAL = "bitcuts,bitcuts-paper,hypersplit,hypercuts,efficuts";

    @Parameters(arity = "1..*", paramLabel = "RULES", description = "Rule files.")
    List<Path> files;

    @Option(
            names = "--algorithm",
            split = ",",
            paramLabel = "A",
            description = "Algorithms, or all (default: " + JOURNAL + "; with --peer, bitcuts alone).")
    @Nullable
    List<String> algorithms;

    @Option(names = "--trace", paramLabel = "F", description = "Headers to look up (default: drawn inside the rules).")
    @Nullable
    Path trace;

    @Option(names = "--peer", paramLabel = "rte_acl", description = "Also time DPDK's classifier, and give ratios.")
    @Nullable
    String peer;

    @Option(names = "--sweep", description = "Also build each decision tree with BINTH 8, 16, 32 and spfac 2, 4, 8.")
    boolean sweep;

    @Option(names = "--trace-only", description = "Leave out the bad cases and the updates, to save time.")
    boolean traceOnly;

    @Option(
            names = "--rounds",
            paramLabel = "N",
            description = "How often each algorithm is timed (default: ${DEFAULT-VALUE}).")
    int rounds = 3;

    @Option(
            names = "--duration",
            paramLabel = "D",
            description = "How long an algorithm is timed in a round (default: 250ms).")
    Duration duration = Duration.ofMillis(250);

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the drawn headers (default: ${DEFAULT-VALUE}).")
    long seed = 1;

    @Mixin
    ReportFlags reportFlags;

    @Mixin
    RuleFlags ruleFlags;

    @Mixin
    BuildFlags buildFlags;

    @Override
    public Integer call() throws IOException {
        ComparePlan plan = plan();
        List<BenchmarkSet> sets = BenchmarkSet.ofFiles(files, file -> ruleFlags.load(file, err()), trace, err());
        reportFlags.prepare();
        return Comparison.run(plan, sets, err(), report -> reportFlags.deliver(report, out(), err()));
    }

    private ComparePlan plan() {
        if (peer != null && !peer.equalsIgnoreCase(PeerCompetitor.NAME)) {
            throw new InputException("unknown peer '" + peer + "'; the only one is " + PeerCompetitor.NAME);
        }
        String byDefault = peer == null ? JOURNAL : Algorithm.BITCUTS.toString();
        List<Algorithm> chosen = Algorithms.named(algorithms == null ? List.of(byDefault.split(",")) : algorithms);
        return new ComparePlan(
                chosen, peer != null, sweep, traceOnly, rounds, duration, seed, buildFlags.options(err()));
    }
}
