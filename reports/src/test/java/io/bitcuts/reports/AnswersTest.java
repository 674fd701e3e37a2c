package io.bitcuts.reports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.bitcuts.reports.compare.CompareReport;
import io.bitcuts.reports.page.Page.Answer;
import io.bitcuts.reports.page.Page.Tone;
import io.bitcuts.reports.result.Limit;
import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.traffic.TrafficReport;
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
    void rfc2544LeadsWithTheSmallestFrames() {
        assertThat(TrafficReport.of(Samples.rfc2544("r")).page().answer().sentence())
                .contains("was not met with 64-byte frames on 2 cores: 5.00 Mpps", "met at these frame sizes: 512.");
    }

    @Test
    void benchSetsItsRateAgainstTenGigabits() {
        assertThat(Samples.bench("r", 1, 29.762, 0).page().answer().sentence()).contains("20.00 Gbps", "2.00 times");
        assertThat(Samples.bench("r", 1, 14.879, 0).page().answer().sentence()).contains("99.9% of");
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
