package io.bitcuts.cli.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.bench.compare.BenchmarkSet;
import io.bitcuts.bench.compare.ComparePlan;
import io.bitcuts.bench.compare.ResultRow;
import io.bitcuts.bench.compare.TableCompetitor;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Result;
import io.bitcuts.reports.compare.CompareResult;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.tables.linear.LinearTable;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompareTest {
    @TempDir
    Path folder;

    private Path rules;

    @BeforeEach
    void writeRules() throws IOException {
        rules = Files.writeString(
                folder.resolve("some.rules"),
                Cli.run("synth", "--kind", "fw", "--rules", 100, "--seed", 1)
                        .expect(0)
                        .out());
    }

    @Test
    void saysThatItLeavesGuardsOut() throws IOException {
        Files.writeString(rules, "permit ip any any dscp ef\n");
        Result run = Cli.run("compare", rules, "--algorithm=linear", "--trace-only", "--rounds=1", "--duration=1ms");
        assertThat(run.expect(0).err()).contains("only the table lookup is measured");
    }

    @Test
    void measuresBesideThePeer() {
        Needs.programs("dpdk-test-acl");
        JsonNode report = Cli.run(
                        "compare",
                        rules,
                        "--algorithm",
                        "tss",
                        "--peer",
                        "rte_acl",
                        "--rounds",
                        1,
                        "--duration",
                        "10ms",
                        "--json")
                .expect(0)
                .json();
        JsonNode ours = report.at("/results/0");
        JsonNode peer = report.at("/results/1");
        for (String key : List.of(
                "lookupMpps",
                "badCaseMpps",
                "tableBytes",
                "buildSeconds",
                "accessesAvg",
                "accessesMax",
                "updatesPerSecond")) {
            assertThat(ours.get(key).doubleValue()).as(key).isPositive();
        }
        assertThat(ours.get("updatesInPlace").booleanValue()).isTrue();
        assertThat(peer.get("algorithm").textValue()).isEqualTo("rte_acl");
        assertThat(report.at("/peerRatioGeomean/tss").doubleValue())
                .isCloseTo(
                        ours.get("lookupMpps").doubleValue()
                                / peer.get("lookupMpps").doubleValue(),
                        within(1e-9));
    }

    @Test
    void anAlgorithmThatCannotBuildGetsARowAndTheRestGoOn() {
        JsonNode report = Cli.run(
                        "compare",
                        rules,
                        "--algorithm",
                        "hicuts,linear",
                        "--memory-limit",
                        "3300",
                        "--sweep",
                        "--trace-only",
                        "--duration",
                        "5ms",
                        "--json")
                .expect(0)
                .json();
        assertThat(report.at("/results/0/error").textValue()).contains("memory limit");
        assertThat(report.at("/results/0/lookupMpps").isNull()).isTrue();
        assertThat(report.at("/results/1/tableBytes").longValue()).isEqualTo(3200);
        assertThat(report.get("sweep")
                        .valueStream()
                        .map(row -> row.get("binth") + "/" + row.get("spfac").intValue()))
                .containsExactly("8/2", "8/4", "8/8", "16/2", "16/4", "16/8", "32/2", "32/4", "32/8");
    }

    @Test
    void countsWrongAnswers() {
        assertThat(measure(set -> new LinearTable(set.family(), set.boxes().reversed(), BuildOptions.DEFAULTS))
                        .wrongAnswers())
                .isPositive();
    }

    @Test
    void survivesRunningOutOfMemory() {
        CompareResult result = measure(set -> {
            throw new OutOfMemoryError();
        });
        assertThat(result.error()).contains("out of memory");
    }

    private CompareResult measure(Function<BenchmarkSet, Table> builder) {
        ReadOptions defaults = ReadOptions.DEFAULTS;
        BenchmarkSet set =
                BenchmarkSet.of("some", RuleFiles.read(rules, defaults), null, new PrintWriter(Writer.nullWriter()));
        ComparePlan plan = new ComparePlan(
                List.of(Algorithm.LINEAR), false, false, true, 1, Duration.ofMillis(1), 1, BuildOptions.DEFAULTS);
        TableCompetitor competitor = new TableCompetitor(new ResultRow("some", "test"), set, set.commonTrace(1));
        competitor.prepare(() -> builder.apply(set), false, plan);
        competitor.runRound(plan.roundTime());
        return competitor.finish().toResult(null);
    }

    @Test
    void refusesATraceOfAnotherIpVersion() throws IOException {
        Path trace = Files.writeString(folder.resolve("trace"), "2001:db8::1 2001:db8::2 1 2 6\n");
        assertThat(Cli.run("compare", rules, "--trace", trace).expect(2).err())
                .contains("no header is of an IP version");
    }

    @ParameterizedTest
    @CsvSource({
        "--algorithm, quick, unknown algorithm",
        "--peer, vpp, unknown peer",
        "--rounds, 0, --rounds must be",
        "--trace, /no/such/trace, no such file",
        "--out, /proc/nowhere, cannot write a report"
    })
    void refusesBadFlagsBeforeMeasuring(String flag, String value, String cause) {
        assertThat(Cli.run("compare", rules, flag, value).expect(2).err())
                .contains(cause)
                .hasLineCount(1);
    }
}
