package io.bitcuts.trafficgen.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.bitcuts.reports.result.DirectionCounts;
import io.bitcuts.reports.result.Limit;
import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.result.Unknowable;
import io.bitcuts.reports.result.WrongVerdicts;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.text.Json;
import io.bitcuts.trafficgen.traffic.FrameLayout;
import io.bitcuts.trafficgen.traffic.FrameSize;
import io.bitcuts.trafficgen.traffic.Frames;
import io.bitcuts.trafficgen.traffic.Traffic;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GeneratorTest {
    private static final Duration DRAIN = Duration.ofMillis(100);
    private static final long MS = 1_000_000;

    private final List<Interval> intervals = new ArrayList<>();
    private TestDevice device = new TestDevice(Fixture.RULES, 1);
    private FrameLayout layout = FrameLayout.DEFAULTS;

    private LoadResult run(Load load) {
        Generator generator = device.generator(10);
        try (Frames frames = new Frames(
                List.of(Fixture.TRAFFIC), layout, generator.setup().cores().size())) {
            return generator.run(frames, load, intervals::add).result();
        }
    }

    private LoadResult run(double pps, long count) {
        return run(Load.ofFrames(OptionalDouble.of(pps), count, DRAIN));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aLosslessLinkLosesNothingAndEveryByteIsCounted(int senders) throws IOException {
        device = new TestDevice(Fixture.RULES, senders);
        layout = layout.withSize(FrameSize.IMIX);
        long[] returnedBytes = {0};
        device.treatment = (number, frame) -> {
            returnedBytes[0] += frame.length + 4;
            return List.of(frame);
        };
        LoadResult result = run(50_000, 9000);

        assertThat(result.sent()).isEqualTo(9000).isEqualTo(device.taken);
        assertThat(result.received()).isEqualTo(7200).isEqualTo(result.expected());
        assertThat(List.of(result.lost(), result.leaked(), result.duplicated(), result.reordered(), result.foreign()))
                .containsOnly(0L);
        assertThat(result.sentBytes()).isEqualTo(device.takenBytes);
        assertThat(result.receivedBytes()).isEqualTo(returnedBytes[0]);
        assertThat(result.mpps()).isCloseTo(0.05, withinPercentage(0.1)).isEqualTo(result.handledMpps());
        assertThat(result.returnedMpps()).isCloseTo(0.04, withinPercentage(0.1));
        assertThat(result.gbpsL1()).isCloseTo(50_000 * (4342 / 12.0 + 20) * 8 / 1e9, withinPercentage(0.1));
        assertThat(result.limitedBy()).isEqualTo(Limit.NONE);
        assertThat(Json.MAPPER.readValue(Json.pretty(result), LoadResult.class)).isEqualTo(result);
    }

    @Test
    void lossAndDelayComeOutAsSet() {
        device.delayNs = 1_230_000;
        device.treatment = (number, frame) -> number % 97 == 96 ? List.of() : List.of(frame);
        LoadResult result = run(100_000, 20_000);

        assertThat(result.lost()).isEqualTo(16_000 / 97);
        assertThat(result.wronglyDenied()).isZero();
        assertThat(result.limitedBy()).isEqualTo(Limit.DEVICE);
        assertThat(result.latencyNs().samples()).isEqualTo(result.received());
        assertThat(List.of(
                        result.latencyNs().min(),
                        result.latencyNs().p50(),
                        result.latencyNs().max()))
                .containsOnly(1_230_000L);
    }

    @Test
    void aStallShowsOnlyInTheLatencyFromWhenAFrameWasDueAndIsCaughtUpGently() {
        device.delayNs = MS;
        device.serviceNs = 8_000;
        device.bufferFrames = Pacer.BURST_FRAMES;
        device.stall = nowNs -> nowNs == 100 * MS ? nowNs + 50 * MS : nowNs;
        LoadResult result = run(Load.lasting(OptionalDouble.of(100_000), Duration.ofSeconds(1), DRAIN));

        assertThat(result.sent()).isEqualTo(100_000);
        assertThat(result.limitedBy()).isEqualTo(Limit.NONE);
        assertThat(result.lost()).isZero();
        assertThat(result.latencyNs().max()).isCloseTo(51 * MS, within(MS / 2));
        assertThat(result.latencyNs().p99()).isGreaterThan(45 * MS);
        assertThat(result.transitNs().samples()).isEqualTo(result.received());
        assertThat(result.transitNs().p99()).isLessThan(3 * MS);
        assertThat(result.transitNs().mean()).isCloseTo(1.1 * MS, withinPercentage(10));
    }

    @Test
    void lossInTheBurstAfterAStallIsTheGeneratorsButLossAtOtherTimesIsNot() {
        for (boolean lossy : new boolean[] {false, true}) {
            device = new TestDevice(Fixture.RULES, 1);
            device.stall = nowNs -> nowNs == 100 * MS ? nowNs + 5 * MS : nowNs;
            device.serviceNs = 5_000;
            device.bufferFrames = 20;
            device.treatment = (number, frame) -> lossy && number == 100 ? List.of() : List.of(frame);

            LoadResult result = run(100_000, 30_000);

            assertThat(result.lost()).isBetween(100L, (long) Pacer.BURST_FRAMES);
            assertThat(result.limitedBy()).isEqualTo(lossy ? Limit.DEVICE : Limit.GENERATOR);
        }
    }

    @Test
    void framesLeftInOurOwnRingAreUnsentAndNotLost() {
        device.stepNs = 100_000;
        device.unpluggedNs = 100 * MS;
        device.ringFrames = 500;

        LoadResult result = run(10_000, 5000);

        assertThat(List.of(result.sent(), result.unsent(), result.lost())).containsExactly(1000L, 4000L, 0L);
        assertThat(result.expected()).isEqualTo(800);
        assertThat(result.sentBytes()).isEqualTo(device.takenBytes);
        assertThat(result.limitedBy()).isEqualTo(Limit.LINK);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void bothWaysHoldsEachDirectionToItsOwnRules(int threads) {
        device = new TestDevice(Fixture.RULES, threads);
        TestDevice reverse = new TestDevice(Fixture.permitting(0, 9), threads);
        Traffic back = Traffic.of("back", Fixture.permitting(0), Fixture.TRAFFIC.keys(), 2);
        try (Frames frames = new Frames(List.of(Fixture.TRAFFIC, back), layout, threads)) {
            LoadResult result = device.generator(reverse)
                    .run(frames, Load.ofFrames(OptionalDouble.of(100_000), 4000, DRAIN), intervals::add)
                    .result();

            assertThat(result.directions())
                    .containsExactly(
                            new DirectionCounts("forward", 2000, 1600, 0, 0),
                            new DirectionCounts("reverse", 2000, 200, 0, 200));
            assertThat(result.leaks()).extracting(WrongVerdicts::direction).containsExactly("reverse");
            assertThat(result.mpps()).isCloseTo(0.1, withinPercentage(1));
            assertThat(result.foreign()).isZero();
        }
    }

    @Test
    void framesThatALimitDecidesAreNeitherLostNorLeaked() {
        RuleSet limited = Fixture.guarded(
                Fixture.permitting(0, 1, 9),
                "",
                "under-rate a 1 1 5 packets 0 0 0 0",
                "under-rate b 1 1 5 packets 0 0 0 0");
        device = new TestDevice(Fixture.permitting(0, 1), 1);
        try (Frames frames = new Frames(List.of(Traffic.of("test", limited, Fixture.TRAFFIC.keys(), 1)), layout, 1)) {
            LoadResult result = device.generator(10)
                    .run(frames, Load.ofFrames(OptionalDouble.of(100_000), 1000, DRAIN), intervals::add)
                    .result();

            assertThat(result.unknowable()).isEqualTo(new Unknowable(200, 100));
            assertThat(List.of(result.expected(), result.received(), result.lost(), result.leaked()))
                    .containsExactly(100L, 200L, 0L, 0L);
            assertThat(result.notes()).anyMatch(note -> note.contains("200 frames depends on a limit"));
        }
    }

    @Test
    void theRampRisesEvenlyAndStaysOutOfTheRate() {
        device.stepNs = 100_000;
        LoadResult result = run(Load.lasting(OptionalDouble.of(4000), Duration.ofSeconds(2), DRAIN)
                .withRamp(Duration.ofSeconds(2)));

        assertThat(result.sent()).isEqualTo(4000 + 8000);
        assertThat(result.mpps()).isCloseTo(0.004, withinPercentage(0.1));
        assertThat(intervals.get(0).sent()).isCloseTo(1000, within(50L));
        assertThat(intervals.get(1).sent()).isCloseTo(3000, within(50L));
        assertThat(intervals.get(2).sent()).isCloseTo(4000, within(50L));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 33})
    void aSlowRateIsHeldToo(int pps) {
        device.stepNs = 1_000_000;
        LoadResult result = run(Load.lasting(OptionalDouble.of(pps), Duration.ofSeconds(3), DRAIN));
        assertThat(result.sent()).isEqualTo(3L * pps);
        assertThat(result.mpps() * 1e6).isCloseTo(pps, withinPercentage(0.1));
        assertThat(result.limitedBy()).isEqualTo(Limit.NONE);
    }

    @Test
    void aChangedRuleIsNamedWhicheverWayItErrs() {
        device = new TestDevice(Fixture.permitting(0, 1, 2, 4, 5, 6, 7, 9), 1);
        LoadResult result = run(100_000, 1000);

        assertThat(List.of(result.leaked(), result.lost(), result.wronglyDenied()))
                .containsOnly(100L);
        WrongVerdicts leak = result.leaks().getFirst();
        assertThat(result.leaks()).hasSize(1);
        assertThat(leak.rule()).isZero();
        assertThat(leak.header()).matches("tcp 10\\.0\\..*:999 > 11.0.0.1:9 flags=syn");
        assertThat(result.wrongDenials()).singleElement().satisfies(denial -> {
            assertThat(denial.rule()).isEqualTo(4);
            assertThat(denial.text()).contains("3 : 3");
        });
    }

    @Test
    void heavyLossAtRandomIsNoWrongVerdict() {
        Random random = new Random(1);
        device.treatment = (number, frame) -> random.nextInt(10) < 8 ? List.of() : List.of(frame);
        LoadResult result = run(100_000, 5000);
        assertThat(result.lossPercent()).isCloseTo(80, within(2.0));
        assertThat(result.wronglyDenied()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void copiesAreCountedOnce(int senders) {
        device = new TestDevice(Fixture.RULES, senders);
        device.treatment = (number, frame) -> number % 10 == 0 ? List.of(frame, frame) : List.of(frame);
        LoadResult result = run(100_000, 4000);
        assertThat(result.duplicated()).isEqualTo(320);
        assertThat(result.received()).isEqualTo(3200);
        assertThat(result.receivedBytes()).isEqualTo(3200 * 64);
        assertThat(result.lost()).isZero();
    }

    @Test
    void aFrameThatIsOvertakenIsReorderedNotLost() {
        byte[][] held = new byte[1][];
        device.treatment = (number, frame) -> {
            if (number % 200 == 0) {
                held[0] = frame;
                return List.of();
            }
            return number % 200 == 150 ? List.of(frame, held[0]) : List.of(frame);
        };
        LoadResult result = run(100_000, 2000);
        assertThat(result.reordered()).isEqualTo(8);
        assertThat(result.lost() + result.duplicated()).isZero();
    }

    @Test
    void aRouterMayChangeAddressesTagsAndHopLimit() {
        device.treatment = (number, frame) -> {
            ByteBuffer routed =
                    ByteBuffer.allocate(frame.length + 4).putLong(7).putInt(7).putInt(0x8100_0005);
            routed.put(frame, 12, frame.length - 12).put(26, (byte) 63).putShort(28, (short) 1);
            return List.of(routed.array());
        };
        LoadResult result = run(100_000, 1000);
        assertThat(result.received()).isEqualTo(800);
        assertThat(result.foreign()).isZero();
    }

    @Test
    void foreignFramesAreNotCountedEvenIfTheyQuoteOurs() {
        Random random = new Random(1);
        device.treatment = (number, frame) -> {
            byte[] noise = new byte[random.nextInt(200)];
            random.nextBytes(noise);
            byte[] error = Arrays.copyOf(frame, frame.length + 28);
            System.arraycopy(frame, 14, error, 42, frame.length - 14);
            byte[] reply = frame.clone();
            System.arraycopy(frame, 26, reply, 30, 4);
            System.arraycopy(frame, 30, reply, 26, 4);
            return List.of(noise, error, reply, new byte[60]);
        };
        LoadResult result = run(100_000, 1000);
        assertThat(result.received()).isZero();
        assertThat(result.foreign()).isEqualTo(4 * 800);
        assertThat(result.notes()).anyMatch(note -> note.startsWith("Nothing came back"));
    }

    @Test
    void stragglersOfOneLoadDoNotCountInTheNext() {
        device.delayNs = 150 * MS;
        Generator generator = device.generator(10);
        try (Frames frames = new Frames(List.of(Fixture.TRAFFIC), layout, 1)) {
            Load brief = Load.ofFrames(OptionalDouble.of(100_000), 1000, DRAIN);
            assertThat(generator.run(frames, brief, intervals::add).result().lost())
                    .isEqualTo(800);
            LoadResult second = generator.run(frames, brief, intervals::add).result();
            assertThat(second.received()).isZero();
            assertThat(second.foreign()).isEqualTo(800);
        }
    }

    @Test
    void aSlowGeneratorSaysSoAndLosesNothing() {
        device.stepNs = 1_000_000;
        LoadResult result = run(Load.lasting(OptionalDouble.of(1e6), Duration.ofMillis(500), DRAIN));

        assertThat(result.limitedBy()).isEqualTo(Limit.GENERATOR);
        assertThat(result.mpps()).isCloseTo(0.064, withinPercentage(1));
        assertThat(result.sent() + result.unsent()).isEqualTo(500_000);
        assertThat(result.lost()).isZero();
        assertThat(result.notes()).anyMatch(note -> note.startsWith("The generator was the bottleneck"));
    }

    @Test
    void framesThatOurOwnPortMissedAreNotBlamedOnTheDevice() {
        device.treatment = (number, frame) -> {
            device.missedByPort += number % 7 == 0 ? 1 : 0;
            return number % 7 == 0 ? List.of() : List.of(frame);
        };
        assertThat(run(100_000, 1000).limitedBy()).isEqualTo(Limit.GENERATOR);
    }

    @Test
    void aLinkThatPushesBackSetsTheRateWithoutLoss() {
        device.serviceNs = 20_000;
        device.bufferFrames = 50;
        device.pushesBack = true;
        LoadResult result = run(Load.lasting(OptionalDouble.empty(), Duration.ofSeconds(1), DRAIN));

        assertThat(result.mpps()).isCloseTo(0.05, withinPercentage(0.2));
        assertThat(result.limitedBy()).isEqualTo(Limit.LINK);
        assertThat(result.lost() + result.unsent()).isZero();
        assertThat(result.latencyNs().max()).isCloseTo((50 + 64) * 20_000L, withinPercentage(2));
    }

    @Test
    void anUnpluggedLinkEndsTheLoadWithUnsentFrames() {
        device.stepNs = 100_000;
        device.unpluggedNs = 100 * MS;
        LoadResult result = run(10_000, 5000);

        assertThat(result.sent()).isEqualTo(1000);
        assertThat(result.unsent()).isEqualTo(4000);
        assertThat(result.lost()).isZero();
        assertThat(result.limitedBy()).isEqualTo(Limit.LINK);
    }

    @Test
    void aStoppedLoadDrainsAndKeepsItsCounts() {
        device.delayNs = 20 * MS;
        device.stopAtNs = 200 * MS;
        LoadResult result = run(Load.lasting(OptionalDouble.of(10_000), Duration.ofHours(1), DRAIN));

        assertThat(result.interrupted()).isTrue();
        assertThat(result.sent()).isCloseTo(2000, within(20L));
        assertThat(result.lost() + result.unsent()).isZero();
        assertThat(result.limitedBy()).isEqualTo(Limit.NONE);
    }
}
