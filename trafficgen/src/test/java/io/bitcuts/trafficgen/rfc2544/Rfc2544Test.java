package io.bitcuts.trafficgen.rfc2544;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.bitcuts.reports.result.Limit;
import io.bitcuts.reports.result.Rfc2544Result;
import io.bitcuts.reports.result.SizeResult;
import io.bitcuts.reports.result.SizeResult.LatencyAtLoad;
import io.bitcuts.reports.result.SizeResult.Trial;
import io.bitcuts.reports.result.WrongVerdicts;
import io.bitcuts.text.Json;
import io.bitcuts.trafficgen.load.Fixture;
import io.bitcuts.trafficgen.load.Rate;
import io.bitcuts.trafficgen.load.TestDevice;
import io.bitcuts.trafficgen.traffic.FrameLayout;
import io.bitcuts.trafficgen.traffic.FrameSize;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Unless a test says otherwise, the line has 10 Mbps, which is 14,881 frames of 64 bytes a second. */
class Rfc2544Test {
    private final List<Step> steps = new ArrayList<>();
    private TestDevice device = new TestDevice(Fixture.RULES, 1);
    private double lineGbps = 0.01;

    private Rfc2544Result run(double tolerancePercent, int... sizes) {
        return run(new Method(
                IntStream.of(sizes).mapToObj(FrameSize::of).toList(),
                Rate.MAX,
                tolerancePercent,
                Duration.ofMillis(500),
                Duration.ofMillis(20),
                false));
    }

    private Rfc2544Result run(Method method) {
        return new Rfc2544(device.generator(lineGbps), method, steps::add, interval -> {})
                .run(List.of(Fixture.TRAFFIC), FrameLayout.DEFAULTS);
    }

    @Test
    void rateLimitBufferAndDelayComeOutAsSet() throws IOException {
        device.serviceNs = 125_000;
        device.bufferFrames = 20;
        device.delayNs = 2_000_000;
        Rfc2544Result result = run(0, 64, 1518);
        SizeResult small = result.sizes().getFirst();
        SizeResult large = result.sizes().getLast();

        assertThat(small.throughput().mpps()).isCloseTo(0.008, withinPercentage(1));
        assertThat(small.throughput().limitedBy()).isEqualTo(Limit.DEVICE);
        assertThat(small.lossCurve())
                .extracting(trial -> Math.round(trial.linePercent()))
                .containsExactly(100L, 90L, 80L, 70L, 60L, 50L, 40L);
        for (Trial trial : small.lossCurve()) {
            assertThat(trial.lossPercent()).isCloseTo(Math.max(0, 100 - 0.8 / trial.askedMpps()), within(2.0));
        }
        assertThat(small.latency()).extracting(LatencyAtLoad::throughputPercent).containsExactly(100, 90, 50, 10);
        assertThat(small.latency().getLast().latencyNs().p50()).isCloseTo(2_125_000, within(20_000L));
        // The buffer fills at the difference of the two rates.
        assertThat(small.backToBack().frames()).isCloseTo(20 / (1 - 8000 / 14_881.0), within(2.0));

        assertThat(large.search()).hasSize(1);
        assertThat(large.throughput().linePercent()).isCloseTo(100, within(0.1));
        assertThat(large.throughput().limitedBy()).isEqualTo(Limit.NONE);
        assertThat(large.backToBack().limitedBy()).isEqualTo(Limit.NONE);

        assertThat(result.sent()).isEqualTo(device.taken);
        assertThat(result.wrongDenials()).isEmpty();
        assertThat(result.departures()).contains("Trials last 0.5 s, where the RFC asks for 60 s.");
        assertThat(steps.getLast().secondsLeft()).isLessThan(steps.getFirst().secondsLeft());
        assertThat(Json.MAPPER.readValue(Json.pretty(result), Rfc2544Result.class))
                .isEqualTo(result);
    }

    @Test
    void aSteadyLossFailsEveryRateUnlessItIsTolerated() {
        device.treatment = (number, frame) -> number % 23 == 0 ? List.of() : List.of(frame);
        assertThat(run(0, 64).mpps()).isZero();
        assertThat(run(5, 64).sizes().getFirst().throughput().linePercent()).isCloseTo(100, within(0.1));
    }

    @Test
    void aDeviceThatCollapsesAtTheLineRateIsStillSearched() {
        int firstTrialFrames = 7440;
        device.treatment =
                (number, frame) -> number >= 20 && device.taken <= firstTrialFrames ? List.of() : List.of(frame);
        assertThat(run(0, 64).sizes().getFirst().throughput().linePercent()).isBetween(98.0, 100.0);
    }

    @Test
    void theFullMethodWithShortTrialsOwnsUpToItsShortLatencyStreams() {
        Method method =
                new Method(Method.STANDARD_SIZES, Rate.MAX, 0, Duration.ofSeconds(5), Method.defaultDrain(true), true);
        assertThat(method.departures(false)).contains("Latency streams last 10 s, where the RFC asks for 120 s.");
    }

    @Test
    void aSlowGeneratorIsNotTakenForASlowDevice() {
        device.stepNs = 2_000_000;
        lineGbps = 0.1;
        Rfc2544Result result = run(0, 64);
        assertThat(result.mpps()).isCloseTo(0.032, withinPercentage(2));
        assertThat(result.sizes().getFirst().search()).hasSize(2);
        assertThat(result.sizes().getFirst().throughput().limitedBy()).isEqualTo(Limit.GENERATOR);
        assertThat(result.notes()).anyMatch(note -> note.startsWith("The generator was the bottleneck"));
    }

    @ParameterizedTest
    @CsvSource({"480, 30", "100, 300"})
    void aTrialInWhichTheGeneratorWasHeldUpIsMadeAgain(long atMs, long forMs) {
        device.stall = nowNs -> nowNs == atMs * 1_000_000 ? nowNs + forMs * 1_000_000 : nowNs;
        SizeResult size = run(0, 64).sizes().getFirst();
        assertThat(size.search()).extracting(Trial::limitedBy).containsExactly(Limit.GENERATOR, Limit.NONE);
        assertThat(size.throughput().linePercent()).isCloseTo(100, within(0.1));
    }

    @Test
    void aTrialThatLostFramesToTheGeneratorsOwnBurstIsMadeAgain() {
        device.serviceNs = 50_000;
        device.bufferFrames = 20;
        device.stall = nowNs -> nowNs == 100_000_000 ? nowNs + 4_000_000 : nowNs;

        SizeResult size = run(0, 64).sizes().getFirst();

        assertThat(size.search().getFirst().lost()).isPositive();
        assertThat(size.search()).extracting(Trial::limitedBy).containsExactly(Limit.GENERATOR, Limit.NONE);
        assertThat(size.lossCurve().getFirst().lost()).isZero();
        assertThat(size.latency().getFirst().transitNs().mean()).isCloseTo(55_000, within(10_000.0));
    }

    @Test
    void aGeneratorThatHoldsNoRateStillGivesALowerBound() {
        // Two cycles for each trial, and then one past its end.
        device.stepNs = 300_000_000;

        SizeResult size = run(0, 64).sizes().getFirst();

        assertThat(size.throughput().limitedBy()).isEqualTo(Limit.GENERATOR);
        assertThat(size.throughput().mpps()).isCloseTo(65 / 0.5025 / 1e6, withinPercentage(1));
    }

    @Test
    void aRuleThatTheDeviceLacksIsNamed() {
        device = new TestDevice(Fixture.permitting(0, 1, 2, 3, 4, 5, 6, 8), 1);
        Rfc2544Result result = run(0, 64);
        assertThat(result.leaked()).isPositive();
        assertThat(result.leaks().stream().mapToLong(WrongVerdicts::frames).sum())
                .isEqualTo(result.leaked());
        assertThat(result.wrongDenials()).extracting(WrongVerdicts::rule).containsExactly(8);
    }

    @Test
    void aDeadLinkEndsTheTestsEarly() {
        device.treatment = (number, frame) -> List.of();
        Rfc2544Result result = run(0, 64, 128);
        assertThat(result.sizes()).hasSize(1);
        assertThat(result.mpps()).isZero();
        assertThat(result.notes()).anyMatch(note -> note.startsWith("Nothing came back"));
    }

    @Test
    void aStopKeepsTheTrialsAlreadyMade() {
        device.serviceNs = 125_000;
        device.bufferFrames = 20;
        device.stopAtNs = 1_800_000_000;
        Rfc2544Result result = run(0, 64, 128);

        assertThat(result.interrupted()).isTrue();
        assertThat(result.sizes()).singleElement().satisfies(size -> {
            assertThat(size.search()).hasSize(3);
            assertThat(size.throughput().complete()).isFalse();
            assertThat(size.throughput().mpps()).isPositive();
        });
    }

    @Test
    void theFullMethodHasTheLengthsAndRepeatsOfTheRfc() {
        device.stepNs = 5_000_000;
        Method full = new Method(
                List.of(FrameSize.of(64)),
                Rate.parse("50pps", 0),
                0,
                Method.defaultTrial(true),
                Method.defaultDrain(true),
                true);
        SizeResult size = run(full).sizes().getFirst();

        assertThat(size.search().getFirst().sent()).isEqualTo(50 * 60);
        assertThat(size.latency().getFirst().latencyNs().samples()).isEqualTo(20 * 120 * 40);
        assertThat(size.backToBack().repeats()).isEqualTo(50);
        assertThat(size.backToBack().frames()).isEqualTo(100);
        assertThat(full.departures(true)).noneMatch(departure -> departure.contains("asks for"));
    }
}
