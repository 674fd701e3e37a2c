package io.bitcuts.reports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.bitcuts.reports.bench.BenchReport;
import io.bitcuts.reports.bench.BenchRun;
import io.bitcuts.reports.compare.CompareReport;
import io.bitcuts.reports.page.HtmlView;
import io.bitcuts.reports.page.Page;
import io.bitcuts.reports.page.Page.Answer;
import io.bitcuts.reports.page.Page.Tone;
import io.bitcuts.reports.result.Limit;
import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.traffic.TrafficReport;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class AnswersTest {
    private static Answer answer(LoadResult... loads) {
        return new TrafficReport(List.of(Samples.HOST), List.of(loads), List.of())
                .page()
                .answer();
    }

    @Test
    void namesTheFewestCoresThatMetTheLine() {
        Answer answer = answer(
                Samples.load("r", 1, 14.88, 14.88, 400, 0, Limit.DEVICE),
                Samples.load("r", 4, 14.88, 14.88, 0, 0, Limit.NONE),
                Samples.load("r", 2, 14.88, 14.88, 0, 0, Limit.NONE));
        assertThat(answer.tone()).isEqualTo(Tone.GOOD);
        assertThat(answer.sentence())
                .isEqualTo("Line rate (10 Gbps) was met with 64-byte frames on 2 cores: 14.88 Mpps (10.00 Gbps),"
                        + " with no loss and a p99 latency of 9 µs.");
    }

    @Test
    void oneLostFrameMissesTheLine() {
        assertThat(answer(Samples.load("r", null, 14.88, 14.88, 1, 0, Limit.DEVICE))
                        .sentence())
                .contains("was not met", "0.1% loss");
    }

    @Test
    void blamesTheDeviceNeitherForALowRateNorForTheGenerator() {
        assertThat(answer(Samples.load("r", 1, 1.0, 1, 0, 0, Limit.NONE)).sentence())
                .contains("was not tried");
        assertThat(answer(Samples.load("r", 1, null, 3, 0, 0, Limit.GENERATOR)).sentence())
                .contains("was not offered", "The generator was the limit");
    }

    @Test
    void wrongVerdictsComeFirst() {
        Answer leak = answer(Samples.load("r", 1, null, 15, 0, 3, Limit.NONE));
        assertThat(leak.tone()).isEqualTo(Tone.BAD);
        assertThat(leak.sentence()).startsWith("The device let through 3 frames");
        assertThat(Samples.bench("r", 1, 20, 1).page().answer().tone()).isEqualTo(Tone.BAD);
    }

    @Test
    void aLoadOfWhichNothingCameBackIsMarkedAsBad() {
        Answer answer = answer(Samples.load("r", 1, 1.0, 1, 1000, 0, Limit.DEVICE));
        assertThat(answer.sentence()).contains("none of the permitted frames came back");
        assertThat(answer.tone()).isEqualTo(Tone.BAD);
    }

    @Test
    void rfc2544LeadsWithTheSmallestFrames() {
        assertThat(TrafficReport.of(Samples.rfc2544("r")).page().answer().sentence())
                .contains(
                        "was not met with 64-byte frames on 2 cores: 5.00 Mpps",
                        "an average latency of 1.7 µs",
                        "met at these frame sizes: 512.");
    }

    @Test
    void benchSetsItsRateAgainstTenGigabits() {
        assertThat(Samples.bench("r", 1, 29.762, 0).page().answer().sentence()).contains("20.00 Gbps", "2.00 times");
        assertThat(Samples.bench("r", 1, 14.879, 0).page().answer().sentence()).contains("99.9% of");
    }

    @Test
    void theBestCardIsTheBestRow() {
        BenchReport report =
                Samples.bench(Samples.run("r", "bad-case", 1, 0, 10.0), Samples.run("r", "random", 1, 0, 20.0));
        assertThat(report.page().answer().figures())
                .contains(new Page.Fact("Best on ring, 1 worker, random", "13.44 Gbps"));
    }

    @Test
    void benchShowsItsRangesAndOwnsUpToAnUnsteadyHost() throws IOException {
        BenchRun one = Samples.run("r", "bad-case", 1, 0, 10.0, 9.5, 10.5);
        assertThat(HtmlView.render(Samples.bench(one, Samples.run("r", "bad-case", 2, 0, 19.0, 20.0, 21.0))
                        .page()))
                .contains("9.50-10.50", "class=\"range\"")
                .doesNotContain("unsteady");
        assertThat(HtmlView.render(Samples.bench(one, Samples.run("r", "bad-case", 2, 0, 9.0, 20.0, 21.0))
                        .page()))
                .contains("too unsteady", "2 workers ranged from 9.00 to 21.00 Mpps");
        assertThat(HtmlView.render(Samples.bench(one, Samples.run("r", "bad-case", 2, 0, 30.0))
                        .page()))
                .contains("too unsteady", "2 workers ran 3.00 times as fast as 1");
    }

    @Test
    void compareRanksByGeometricMeanAmongThoseThatBuiltEveryFile() {
        CompareReport report = Samples.compare(
                Samples.result("a", "steady", 20, 2.0),
                Samples.result("b", "steady", 80, 8.0),
                Samples.result("a", "rte_acl", 10, null),
                Samples.result("b", "rte_acl", 10, null),
                Samples.result("a", "partial", 500, 50.0));
        assertThat(report.peerRatioGeomean().get("steady")).isCloseTo(4, within(1e-9));
        assertThat(report.page().answer().sentence())
                .contains("steady is fastest, at 40.00 Mpps", "4.00 times rte_acl");
    }
}
