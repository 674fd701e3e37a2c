package io.bitcuts.reports.saved;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.reports.Samples;
import io.bitcuts.reports.bench.BenchReport;
import io.bitcuts.reports.bench.BenchRun;
import io.bitcuts.reports.page.HtmlView;
import io.bitcuts.reports.page.Report;
import io.bitcuts.reports.page.ReportFolder;
import io.bitcuts.reports.result.Limit;
import io.bitcuts.reports.traffic.TrafficReport;
import io.bitcuts.rules.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SavedReportTest {
    private static final List<String> ODD_VALUES = List.of(
            "null", "0", "-1", "1e308", "1e-320", "1e999", "9223372036854775807", "\"\"", "[]", "{}", "[null]", "}");

    static Stream<Report> reports() {
        return Stream.of(
                Samples.bench("r", 1, 20, 0),
                Samples.compare(Samples.result("r", "a", 10, 2.0), Samples.result("r", "b", 5, null)),
                TrafficReport.of(Samples.load("r", 1, 5.0, 5, 1, 3, Limit.DEVICE)),
                TrafficReport.of(Samples.rfc2544("r")));
    }

    private static SavedReport saved(String path, Report report) {
        return SavedReport.parse(Path.of(path), ReportFolder.json(report));
    }

    private static Report merge(SavedReport... saved) {
        return Merger.merge(List.of(saved), List.of());
    }

    @ParameterizedTest
    @MethodSource("reports")
    void aSavedReportGivesTheSamePageAgainAndAgain(Report report) throws IOException {
        Report twice = merge(saved("b", merge(saved("a", report))));
        assertThat(HtmlView.render(twice.page())).isEqualTo(HtmlView.render(report.page()));
        assertThat(twice.csv().text()).isEqualTo(report.csv().text());
    }

    @Test
    void partsOfOneSweepBecomeOneCurve() {
        BenchReport merged =
                (BenchReport) merge(saved("a", Samples.bench("r", 1, 10, 0)), saved("b", Samples.bench("r", 2, 20, 0)));
        assertThat(merged.runs()).extracting(BenchRun::label).containsExactly(null, null);
        assertThat(merged.tables()).hasSize(1);
        assertThat(merged.hosts()).hasSize(1);
    }

    @Test
    void repeatedMeasurementsAreLabelledAndCompared() throws IOException {
        BenchReport merged = (BenchReport) merge(
                saved("before/report.json", Samples.bench("r", 1, 10, 0)),
                saved("after.json", Samples.bench("r", 1, 15, 0)));
        assertThat(merged.runs()).extracting(BenchRun::label).containsExactly("before", "after");
        assertThat(HtmlView.render(merged.page())).contains("1.50x");
    }

    @Test
    void workersCanBeGivenAfterwards() throws IOException {
        SavedReport one = saved("a", TrafficReport.of(Samples.load("r", null, null, 8, 0, 0, Limit.LINK)));
        SavedReport two = saved("b", TrafficReport.of(Samples.load("r", null, null, 14.88, 0, 0, Limit.LINK)));
        one.setDeviceWorkers(1);
        two.setDeviceWorkers(2);
        assertThat(HtmlView.render(merge(one, two).page()))
                .contains("was met with 64-byte frames on 2 cores", "Throughput against cores");
    }

    @Test
    void refusalsNameTheFileAndTheCause() {
        String json = ReportFolder.json(Samples.bench("r", 1, 10, 0));
        assertRefused(json.replace("\"version\" : 1", "\"version\" : 2"), "x.json: a report of version 2");
        assertRefused(json.replace("\"mpps\"", "\"speed\""), "x.json: runs[0].mpps is missing");
        assertRefused(json.replace("\"workers\" : 1", "\"workers\" : \"1\""), "runs[0].workers is not a whole number");
        assertRefused(json + json, "not one whole JSON object");
        assertRefused("{\n\"a\": ", "x.json:2: not one whole JSON object");
        assertRefused("", "no version and kind");
        assertThatThrownBy(() -> merge(
                        saved("a", Samples.bench("r", 1, 1, 0)), saved("b", TrafficReport.of(Samples.rfc2544("r")))))
                .hasMessageContaining("a is a result of bench and b is a result of trafficgen");
    }

    private static void assertRefused(String json, String message) {
        assertThatThrownBy(() -> SavedReport.parse(Path.of("x.json"), json))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @MethodSource("reports")
    void aDamagedFileIsRefusedOrDrawn(Report report) throws IOException {
        String json = ReportFolder.json(report);
        List<MatchResult> values = Pattern.compile("(?<=: )(\\[[^\\[\\]]*]|[^,\n\\[{]+)")
                .matcher(json)
                .results()
                .toList();
        Random random = new Random(1);
        int drawn = 0;
        for (int trial = 0; trial < 400; trial++) {
            MatchResult value = values.get(random.nextInt(values.size()));
            String damaged = json.substring(0, value.start())
                    + ODD_VALUES.get(random.nextInt(ODD_VALUES.size()))
                    + json.substring(value.end());
            try {
                Report read = merge(SavedReport.parse(Path.of("x"), damaged));
                assertThat(HtmlView.render(read.page()) + read.csv().text()).contains("</html>");
                drawn++;
            } catch (InputException refusal) {
                assertThat(refusal.getMessage()).startsWith("x:");
            }
        }
        assertThat(drawn).isBetween(20, 380);
    }
}
