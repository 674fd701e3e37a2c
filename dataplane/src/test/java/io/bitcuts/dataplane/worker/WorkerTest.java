package io.bitcuts.dataplane.worker;

import static io.bitcuts.ports.packet.TestFrames.frame;
import static io.bitcuts.ports.packet.TestFrames.frame6;
import static io.bitcuts.rules.model.Action.DENY;
import static io.bitcuts.rules.model.Action.PERMIT;
import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.ports.packet.SampleFrames;
import io.bitcuts.ports.packet.TestFrames;
import io.bitcuts.ports.port.Port;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.policy.Policy;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Steps a worker by hand, on a clock that the test sets. */
class WorkerTest {
    private static final byte[] PASS = frame(1, PERMIT);
    private static final byte[] ARP = SampleFrames.withChar(PASS, 12, 0x0806);
    private static final byte[] LLDP = SampleFrames.withChar(PASS, 12, 0x88CC);

    private final ScriptedPort left = new ScriptedPort(false);
    private final ScriptedPort right = new ScriptedPort(false);
    private final ScriptedPort lossless = new ScriptedPort(true);
    private final WorkerRuleCounters ruleCounters = new WorkerRuleCounters(8);
    private long nowNs;
    private Worker worker;

    @Test
    void twoPortsAreABumpInTheWire() {
        start(EngineOptions.DEFAULTS, left, right);
        left.arriving.addAll(List.of(PASS, frame(2, DENY), frame(3, PERMIT)));
        right.arriving.add(frame(4, PERMIT));
        assertThat(worker.doWork()).isEqualTo(4);
        assertThat(right.sent).containsExactly(PASS, frame(3, PERMIT));
        assertThat(left.sent).containsExactly(frame(4, PERMIT));
        assertThat(counts().deniedBy()).containsEntry("rules", 1L);
        assertThat(counts().receivedBytes()).isEqualTo(4 * 64);
        worker.doWork();
        assertThat(List.of(left.flushes, right.flushes)).containsExactly(1, 1);
    }

    @Test
    void eachDirectionHasItsOwnRulesAndCounts() {
        start(EngineOptions.DEFAULTS, left, right, lossless);
        Policy denyAll = (space, keys, verdicts) -> Arrays.fill(verdicts, Verdict.of(0, DENY));
        worker.assign(Directions.of(new Assignment(TestFrames.OBEDIENT, ruleCounters), new Assignment(denyAll, null)));
        left.arriving.add(PASS);
        right.arriving.addAll(List.of(PASS, PASS, PASS));
        lossless.arriving.add(PASS);

        worker.doWork();

        assertThat(left.sent).isEmpty();
        assertThat(right.sent).containsExactly(PASS);
        assertThat(lossless.sent).as("a port without a partner is forward").containsExactly(PASS);
        assertThat(worker.counts().map(own -> List.of(own.arrived(), own.permitted(), own.denied())))
                .isEqualTo(Directions.of(List.of(2L, 2L, 0L), List.of(3L, 0L, 3L)));
    }

    @Test
    void aWaitingFrameHasArrivedButIsNotYetReceived() {
        start(EngineOptions.DEFAULTS, left, lossless);
        lossless.room = 1;
        left.arriving.addAll(List.of(PASS, PASS, PASS));

        worker.doWork();

        assertThat(List.of(counts().arrived(), counts().received())).containsExactly(3L, 1L);
    }

    @AfterEach
    void everyFrameThatArrivedHasAFateAtRest() {
        worker.onClose();
        assertThat(counts().permitted() + counts().denied()).isEqualTo(counts().arrived());
    }

    @Test
    void aMixedBurstKeepsItsOrderAndCountsEachFrameOnce() {
        start(EngineOptions.DEFAULTS, left);
        byte[] tagged = SampleFrames.tagged(frame(3, PERMIT), 0x8100);
        byte[] later = SampleFrames.fragment(PASS, 5, false);
        left.arriving.addAll(
                List.of(frame6(2, PERMIT), LLDP, tagged, PASS, ARP, later, new byte[3], frame6(2, DENY), PASS));
        worker.doWork();
        assertThat(left.sent).containsExactly(frame6(2, PERMIT), tagged, PASS, ARP, PASS);
        assertThat(counts().deniedBy())
                .containsEntry("rules", 2L)
                .containsEntry("linkControl", 1L)
                .containsEntry("truncated", 1L);
        assertThat(Stream.of(0, 1, 2, 3).map(ruleCounters::read))
                .containsExactly(
                        new RuleCount(1, 60), new RuleCount(2, 120), new RuleCount(2, 160), new RuleCount(1, 64));
    }

    @Test
    void arpAndOtherFramesGetWhatIsConfigured() {
        start(new EngineOptions(true, DENY, PERMIT, DENY, false, true), left);
        left.arriving.addAll(List.of(ARP, LLDP, SampleFrames.withChar(PASS, 12, 0x8847)));
        worker.doWork();
        assertThat(left.sent).containsExactly(LLDP);
        assertThat(counts().deniedBy())
                .containsEntry("arp", 1L)
                .containsEntry("notIp", 1L)
                .containsEntry("rules", 0L);
    }

    @Test
    void forwardsToNumberedPorts() {
        start(EngineOptions.DEFAULTS, left, right, lossless);
        for (int port : new int[] {0, 2, 3, 255}) {
            left.arriving.add(frame(1, Action.forward(port)));
        }
        left.arriving.addAll(List.of(PASS, frame(1, DENY)));
        worker.doWork();
        assertThat(left.sent).containsExactly(frame(1, Action.forward(0)));
        assertThat(right.sent).containsExactly(PASS);
        assertThat(lossless.sent).containsExactly(frame(1, Action.forward(2)));
        assertThat(counts().dropped()).containsEntry("noSuchPort", 2L);
    }

    @Test
    void dropsWhatAPortCannotTake() {
        start(EngineOptions.DEFAULTS, left);
        left.room = 2;
        left.arriving.addAll(List.of(Arrays.copyOf(PASS, 1515), Arrays.copyOf(PASS, 1514), PASS, PASS));
        worker.doWork();
        assertThat(counts().dropped()).containsEntry("tooLong", 1L).containsEntry("queueFull", 1L);
        assertThat(counts().transmitted()).isEqualTo(2);
    }

    @Test
    void withoutForwardingPermittedFramesAreDroppedByName() {
        start(EngineOptions.DEFAULTS.withForward(false), left);
        left.arriving.addAll(List.of(PASS, ARP, frame(1, Action.forward(0)), frame(1, DENY), LLDP));
        worker.doWork();
        assertThat(left.sent).isEmpty();
        assertThat(counts().dropped()).containsEntry("noForward", 3L);
        assertThat(counts().denied()).isEqualTo(2);
    }

    @Test
    void aFullLosslessPortHoldsBackItsSourceButNotTheWorker() {
        start(EngineOptions.DEFAULTS, left, lossless);
        lossless.room = 10;
        left.arriving.addAll(Collections.nCopies(100, PASS));
        worker.doWork();
        worker.assign(Directions.both(new Assignment(TestFrames.OBEDIENT, null)));
        lossless.arriving.add(PASS);
        worker.doWork();
        assertThat(left.arriving).hasSize(36);
        assertThat(left.sent).hasSize(1);
        assertThat(worker.upToDate()).isTrue();
        lossless.room = 1000;
        stepUntilSettled();
        assertThat(lossless.sent).hasSize(100);
    }

    @Test
    void aLosslessPortThatNobodyReadsIsGivenUpUntilItMovesAgain() {
        start(EngineOptions.DEFAULTS, lossless);
        lossless.room = 0;
        lossless.arriving.addAll(Collections.nCopies(200, PASS));
        worker.doWork();
        nowNs += TxQueue.PATIENCE_NS;
        stepUntilSettled();
        assertThat(counts().dropped()).containsEntry("queueFull", 200L);
        lossless.room = 1;
        lossless.arriving.addAll(List.of(PASS, PASS));
        worker.doWork();
        worker.doWork();
        worker.onClose();
        assertThat(counts().dropped()).containsEntry("queueFull", 200L).containsEntry("shutdown", 1L);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void everyFrameOfferedIsAccountedFor(boolean forward) {
        Random random = new Random(2);
        List<byte[]> frames = SampleFrames.oddities(random);
        Collections.shuffle(frames, random);
        start(EngineOptions.DEFAULTS.withForward(forward), left, right);
        Policy anyAction = (space, keys, verdicts) -> Arrays.setAll(verdicts, index -> random.nextInt(5));
        worker.assign(Directions.both(new Assignment(anyAction, ruleCounters)));
        left.arriving.addAll(frames);
        right.room = 300;
        stepUntilSettled();
        assertThat(counts().received()).isEqualTo(frames.size());
        assertThat(counts().transmitted()).isEqualTo(left.sent.size() + right.sent.size());
        assertThat(counts().receivedBytes())
                .isEqualTo(frames.stream().mapToLong(frame -> frame.length + 4).sum());
        Set<String> neverHere = Set.of("arp", "invalid", "connectionEnded", "connectionsFull", "unknownFragment");
        assertThat(counts().deniedBy())
                .allSatisfy((reason, count) -> assertThat(count > 0).isEqualTo(!neverHere.contains(reason)));
    }

    @Test
    void timesBusyCyclesAndStalls() {
        start(EngineOptions.DEFAULTS, left);
        stepTaking(1_000);
        left.arriving.add(PASS);
        stepTaking(2_000);
        stepTaking(3_000_000);
        worker.onClose();
        Histogram stalls = CycleMeter.emptyHistogram();
        worker.meter().drainStallsInto(stalls);
        assertThat(worker.meter().busyNs()).isEqualTo(2_000);
        assertThat(worker.meter().runningNs()).isEqualTo(3_003_000);
        assertThat(List.of(worker.meter().firstFrameNs(), worker.meter().lastFrameNs()))
                .containsExactly(1_000L, 3_000L);
        assertThat(stalls.getTotalCount()).isEqualTo(1);
        assertThat(stalls.getMaxValue()).isBetween(3_000_000L, 3_030_000L);
    }

    private void start(EngineOptions options, Port... ports) {
        worker = new Worker(
                0,
                List.of(ports),
                Directions.both(new Assignment(TestFrames.OBEDIENT, ruleCounters)),
                options,
                () -> nowNs);
        worker.onStart();
    }

    private void stepTaking(long durationNs) {
        worker.doWork();
        nowNs += durationNs;
    }

    private void stepUntilSettled() {
        TestFrames.await(() -> worker.doWork() == 0 && worker.settled());
    }

    private Counts counts() {
        return worker.counts().forward().plus(worker.counts().reverse());
    }
}
