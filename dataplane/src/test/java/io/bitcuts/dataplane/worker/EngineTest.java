package io.bitcuts.dataplane.worker;

import static io.bitcuts.ports.packet.TestFrames.OBEDIENT;
import static io.bitcuts.ports.packet.TestFrames.await;
import static io.bitcuts.ports.packet.TestFrames.frame;
import static io.bitcuts.rules.model.Action.DENY;
import static io.bitcuts.rules.model.Action.PERMIT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.ports.host.CpuList;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.replay.ReplayPort;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.shim.Affinity;
import io.bitcuts.shim.HostException;
import io.bitcuts.tables.policy.Policy;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EngineTest {
    private static final List<Integer> ONE = CpuList.defaultForDataplane();
    private static final List<Integer> TWO = List.of(Affinity.allowedCpus().getFirst(), ONE.getFirst());
    private static final List<byte[]> FRAMES =
            List.of(frame(1, PERMIT), frame(2, DENY), frame(3, PERMIT), frame(4, DENY));

    private final List<Throwable> failures = new CopyOnWriteArrayList<>();

    @Test
    void aWorkerRunsOnItsCpu() {
        AtomicReference<List<Integer>> cpus = new AtomicReference<>();
        try (Engine _ = start(
                ReplayPort.of("test", FRAMES, 1),
                ONE,
                (space, keys, verdicts) -> cpus.set(Affinity.ofCurrentThread()))) {
            await(() -> cpus.get() != null);
        }
        assertThat(cpus.get()).isEqualTo(ONE);
    }

    @Test
    void aCpuThatIsNotThereStartsNothing() {
        assertThatThrownBy(() -> start(ReplayPort.of("test", FRAMES, 2), List.of(ONE.getFirst(), 8000), OBEDIENT))
                .isInstanceOf(HostException.class);
    }

    @Test
    void noWorkerUsesAPolicyAfterItsSwapAndNoCountIsLost() {
        AtomicInteger retired = new AtomicInteger();
        AtomicBoolean usedLate = new AtomicBoolean();
        Engine engine = start(ReplayPort.of("test", FRAMES, 2), TWO, OBEDIENT);
        try (engine) {
            for (int rule = 100; rule <= 5_000; rule += 100) {
                int own = rule;
                Policy policy = (space, keys, verdicts) -> {
                    Arrays.fill(verdicts, Verdict.of(own, PERMIT));
                    usedLate.compareAndSet(false, retired.get() >= own);
                };
                engine.swap(Directions.both(new WorkerRules(policy, own)));
                retired.set(own - 1);
                await(() -> engine.ruleCounters(Direction.FORWARD).read(own).packets() > 0);
            }
        }
        List<RuleCount> counts = IntStream.rangeClosed(0, 5_000)
                .mapToObj(engine.ruleCounters(Direction.FORWARD)::read)
                .toList();
        Counts total = engine.snapshot().total();
        assertThat(usedLate).isFalse();
        assertThat(counts.stream().mapToLong(RuleCount::packets).sum())
                .isEqualTo(total.received())
                .isEqualTo(total.arrived());
        assertThat(counts.stream().mapToLong(RuleCount::bytes).sum()).isEqualTo(total.receivedBytes());
        assertThat(failures).isEmpty();
    }

    @Test
    void aSleepingWorkerTakesASwapToo() {
        EngineOptions sleepy = new EngineOptions(true, PERMIT, DENY, DENY, true, true);
        try (Engine engine = Engine.start(List.of(new ScriptedPort(false)), ONE, OBEDIENT, 4, sleepy, failures::add)) {
            await(() -> Thread.getAllStackTraces().keySet().stream()
                    .anyMatch(thread ->
                            thread.getName().equals("worker-0") && thread.getState() == Thread.State.TIMED_WAITING));
            engine.swap(Directions.both(new WorkerRules(OBEDIENT, 1000)));
            assertThat(engine.snapshot().activeSeconds()).isZero();
            assertThat(engine.snapshot().workers().getFirst().busyShare()).isZero();
        }
    }

    @Test
    void closingDrainsWhatHadArrived() {
        ScriptedPort port = new ScriptedPort(false);
        port.arriving.addAll(Collections.nCopies(3 * 64, FRAMES.getFirst()));
        Engine engine = start(port, ONE, OBEDIENT);
        engine.close();
        assertThat(port.sent).hasSize(3 * 64);
        assertThat(engine.ruleCounters(Direction.FORWARD).read(1)).isEqualTo(new RuleCount(3 * 64, 3 * 64 * 64));
    }

    @Test
    void closingGivesUpOnAPortThatStaysFull() {
        ScriptedPort port = new ScriptedPort(true);
        port.room = 0;
        port.arriving.add(FRAMES.getFirst());
        Engine engine = start(port, ONE, OBEDIENT);
        engine.close();
        assertThat(engine.snapshot().total().dropped()).containsEntry("shutdown", 1L);
    }

    @Test
    void theFirstDeathIsReportedAndNothingHangs() {
        Error cause = new InternalError("a fault in a worker");
        Policy fatal = (space, keys, verdicts) -> {
            throw cause;
        };
        Engine engine = start(ReplayPort.of("test", FRAMES, 2), TWO, fatal);
        await(() -> !failures.isEmpty());
        engine.swap(Directions.both(new WorkerRules(OBEDIENT, 4)));
        engine.close();
        assertThat(failures).containsExactly(cause);
        assertThat(engine.failure()).isSameAs(cause);
    }

    @Test
    void replayCountsVerdictsThatAreWrongEitherWay() {
        assertThat(wrongShare(0b0101)).isZero();
        assertThat(wrongShare(0b0111)).isEqualTo(0.25);
        assertThat(wrongShare(0b0110)).isEqualTo(0.5);
        assertThat(wrongShare(0b1010)).isEqualTo(1);
    }

    private double wrongShare(int expectedToPass) {
        ReplayPort port = ReplayPort.checking("test", FRAMES, frame -> (expectedToPass >> frame & 1) != 0, 2);
        Engine engine = start(port, TWO, OBEDIENT);
        engine.close();
        return (double) port.wrongVerdicts() / engine.snapshot().total().received();
    }

    private Engine start(Port port, List<Integer> cpus, Policy policy) {
        return Engine.start(List.of(port), cpus, policy, 4, EngineOptions.DEFAULTS, failures::add);
    }
}
