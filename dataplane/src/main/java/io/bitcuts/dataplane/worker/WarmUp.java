package io.bitcuts.dataplane.worker;

import io.bitcuts.dataplane.connections.TrackedRules;
import io.bitcuts.ports.device.ShimQueue;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.ports.replay.ReplayPort;
import io.bitcuts.ports.ring.RingPorts;
import io.bitcuts.rules.guard.AssumedFields;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.PacketFields;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.shim.JitWatch;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.policy.Policy;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.NanoClock;

/**
 * Steps workers through made-up traffic until the JIT is done with them.
 *
 * <p>C2 leaves out each branch that it has not seen taken, and binds a call to the one or two classes that it has seen
 * there; meeting anything else throws the code away. So the warm-up takes the rare branches too, and shows several
 * classes of queue, policy and clock, which leaves those calls open to any class at the cost of a dispatch per burst.
 */
final class WarmUp {
    private static final long LIMIT_NS =
            JitWatch.patience(Duration.ofSeconds(15)).toNanos();
    private static final long POLICY_NS_PER_ROUND = TimeUnit.MILLISECONDS.toNanos(10);
    private static final int CYCLES_PER_ROUND = 256;
    /** Enough calls for a method that runs once in a duty cycle to reach C2. */
    private static final int LEAST_ROUNDS = 32;

    private static final int QUIET_ROUNDS = 8;

    /** Only these make new workers, which would otherwise keep the JIT busy with constructors. */
    private static final int EARLY_ROUNDS = 12;

    private static final int SHORT_FRAME_BYTES = 1000;
    private static final long LEAP_NS = TxQueue.PATIENCE_NS;

    private final EngineOptions options;
    private final IdleStrategy idle = WorkerThread.idleStrategy(EngineOptions.DEFAULTS);
    private final RingPorts.MemoryRing ring = RingPorts.MemoryRing.create();
    private final FrameBurst burst = new FrameBurst();
    private final PortQueue replay;
    private final PortQueue checkedReplay;
    private final List<Directions<Assignment>> stubRules;
    private final Directions<Assignment> real;
    private final List<Worker> workers;
    private final List<Worker> onDevices;
    private long leaps;

    private WarmUp(Policy policy, RuleSet rules, EngineOptions options) {
        this.options = options;
        List<byte[]> frames = WarmUpTraffic.of(rules);
        replay = ReplayPort.of("warm-up", frames, 1).queue(0);
        checkedReplay = ReplayPort.checking("warm-up", frames.subList(0, 999), frame -> true, 1)
                .queue(0);
        // The policy may number its rules in any way, so its matches go uncounted.
        real = Directions.both(new Assignment(
                rules.conditions().anyMatch(Condition::dependsOnHistory) ? traceless(policy) : policy, null));
        stubRules = stubRules(new WorkerRuleCounters(2));
        NanoClock leaping = () -> System.nanoTime() + ++leaps / 3 * LEAP_NS;
        workers = List.of(
                worker(System::nanoTime, port(replay)),
                worker(System::nanoTime, port(checkedReplay), port(new WarmUpPort.Silent(true))),
                worker(System::nanoTime, port(new WarmUpPort.Silent(false)), port(replay)),
                worker(System::nanoTime, port(ring.dataplane())),
                worker(leaping, port(new WarmUpPort.Fitful(replay))),
                worker(leaping, new WarmUpPort(new WarmUpPort.Fitful(replay), SHORT_FRAME_BYTES, false)));
        // Or the first capture would throw the workers' compiled code away.
        workers.getLast().tap(new FrameTap(new FrameTap.Filter(true, 0, null, 1), 1));
        onDevices = ShimQueue.standIns().stream()
                .map(queue -> worker(
                        System::nanoTime,
                        port(new WarmUpPort.Fitful(replay)),
                        new WarmUpPort(queue, Integer.MAX_VALUE, false)))
                .toList();
    }

    static void run(Policy policy, RuleSet rules, EngineOptions options, Runnable midway, BooleanSupplier cancelled) {
        try (CompiledPolicy ipv4 = LookupWarmUp.practicePolicy(Family.IPV4);
                CompiledPolicy ipv6 = LookupWarmUp.practicePolicy(Family.IPV6)) {
            List<LookupWarmUp> lookups = List.of(
                    new LookupWarmUp(ipv4, ipv4.rules(), Space.IPV4),
                    new LookupWarmUp(ipv6, ipv6.rules(), Space.IPV6),
                    new LookupWarmUp(policy, rules, Space.IPV6));
            TrackerWarmUp tracker = policy instanceof TrackedRules tracked
                    ? new TrackerWarmUp(tracked, traceless(tracked.policy()), options)
                    : null;
            WarmUp warmUp =
                    new WarmUp(policy instanceof TrackedRules tracked ? tracked.policy() : policy, rules, options);
            repeatUntilCompiled(cancelled, round -> {
                if (round < EARLY_ROUNDS) {
                    warmUp.runStartAndEnd();
                } else if (round == EARLY_ROUNDS) {
                    midway.run();
                }
                warmUp.round();
                lookups.forEach(LookupWarmUp::round);
                if (tracker != null) {
                    tracker.round();
                }
            });
        }
    }

    /** Made-up traffic must spend no tokens and put nobody on a recent list. */
    private static Policy traceless(Policy policy) {
        return (space, keys, verdicts) -> {
            PacketFields real = keys.fields();
            keys.fields(AssumedFields.DEFAULTS);
            policy.decide(space, keys, verdicts);
            keys.fields(real);
        };
    }

    private static void repeatUntilCompiled(BooleanSupplier cancelled, IntConsumer round) {
        long startNs = System.nanoTime();
        BooleanSupplier goesOn = () -> System.nanoTime() - startNs < LIMIT_NS && !cancelled.getAsBoolean();
        JitWatch jit = new JitWatch();
        int quietRounds = 0;
        for (int rounds = 0; (rounds < LEAST_ROUNDS || quietRounds < QUIET_ROUNDS) && goesOn.getAsBoolean(); rounds++) {
            round.accept(rounds);
            quietRounds = jit.quiet() ? quietRounds + 1 : 0;
            // Where cores are few, running on would only take time from the compiler.
            while (jit.compiling() && goesOn.getAsBoolean()) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
            }
        }
    }

    private static List<Directions<Assignment>> stubRules(WorkerRuleCounters ruleCounters) {
        Policy permit = (space, keys, verdicts) -> Arrays.fill(verdicts, Verdict.of(1, Action.PERMIT));
        Policy deny = (space, keys, verdicts) -> Arrays.fill(verdicts, Verdict.of(0, Action.DENY));
        Policy everyAction = (space, keys, verdicts) -> {
            for (int index = 0; index < verdicts.length; index++) {
                verdicts[index] = index % (Action.FIRST_FORWARD_CODE + 3);
            }
        };
        return Stream.of(permit, deny, everyAction)
                .map(policy -> Directions.both(new Assignment(policy, ruleCounters)))
                .toList();
    }

    private static Port port(PortQueue queue) {
        return new WarmUpPort(queue, Integer.MAX_VALUE, true);
    }

    private Worker worker(NanoClock clock, Port... ports) {
        Worker worker = new Worker(0, List.of(ports), real, options, clock);
        worker.onStart();
        return worker;
    }

    private void round() {
        for (int cycle = 0; cycle < CYCLES_PER_ROUND; cycle++) {
            runGenerator(cycle);
            for (Worker worker : workers) {
                worker.assign(stubRules.get(cycle / 4 % stubRules.size()));
                idle.idle(worker.doWork());
            }
            for (Worker worker : onDevices) {
                worker.assign(stubRules.getFirst());
                worker.doWork();
            }
        }
        runPolicy();
    }

    /** Reads and writes by fits, so that the ring is at times empty and at times full in each direction. */
    private void runGenerator(int cycle) {
        for (int count = 0; count < (cycle < CYCLES_PER_ROUND / 2 ? 2 : 0); count++) {
            replay.receive(burst);
            ring.generator().transmit(burst, 0);
        }
        for (int count = 0; count < (cycle > CYCLES_PER_ROUND / 3 ? 3 : 0); count++) {
            ring.generator().receive(burst);
        }
    }

    private void runStartAndEnd() {
        // Each reading of the stalls switches their recorder to its other half, which is a branch of its own.
        workers.getLast().meter().drainStallsInto(CycleMeter.emptyHistogram());
        Worker fresh = worker(() -> leaps++, port(replay));
        fresh.doWork();
        fresh.doWork();
        fresh.stopReceiving();
        fresh.doWork();
        fresh.onClose();
        Worker idler = worker(() -> leaps++ * LEAP_NS, port(new WarmUpPort.Silent(leaps % 2 == 0)));
        for (int cycle = 0; cycle < CYCLES_PER_ROUND; cycle++) {
            idle.idle(idler.doWork());
        }
    }

    /** Bounded in time, since a slow algorithm could take a second for each burst. */
    private void runPolicy() {
        long startNs = System.nanoTime();
        for (int cycle = 0;
                cycle < 4 * CYCLES_PER_ROUND && System.nanoTime() - startNs < POLICY_NS_PER_ROUND;
                cycle++) {
            Worker worker = cycle % 8 == 0 ? workers.getLast() : workers.getFirst();
            worker.assign(real);
            worker.doWork();
        }
    }
}
