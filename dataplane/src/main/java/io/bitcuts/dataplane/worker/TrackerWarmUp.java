package io.bitcuts.dataplane.worker;

import io.bitcuts.dataplane.connections.KeyFrames;
import io.bitcuts.dataplane.connections.TrackedRules;
import io.bitcuts.ports.packet.SampleFrames;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.replay.ReplayPort;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.tables.policy.Policy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Conversations through a small table of their own, which is always full, to warm up the tracker. */
final class TrackerWarmUp {
    private static final int CONNECTIONS = 1024;
    private static final int CONVERSATIONS = 2 * CONNECTIONS;
    /** So many go on at once. */
    private static final int TOGETHER = 128;

    private static final int CYCLES = 512;
    private static final long CYCLE_NS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final int[] PROTOCOLS = {6, 6, 6, 6, 6, 17, 17, 1, 47};
    /** The TCP flags of a conversation's packets, which come from its two sides in turn. */
    private static final int[] FLAGS = {2, 18, 16, 24, 24, 16, 24, 16, 24, 24, 16, 16, 24, 16, 17, 17, 16, 4};

    private final List<Directions<Assignment>> assignments;
    private final List<Worker> workers;
    private long nowNs;

    /** {@code traceless} decides as the rules do, and changes no limit. */
    TrackerWarmUp(TrackedRules rules, Policy traceless, EngineOptions options) {
        TrackedRules practice = rules.forPractice(CONNECTIONS);
        Policy most = (space, keys, verdicts) ->
                Arrays.setAll(verdicts, key -> key % 16 == 0 ? Action.DENY_CODE : Action.PERMIT_CODE);
        Policy all = (space, keys, verdicts) -> Arrays.fill(verdicts, Action.PERMIT_CODE);
        assignments = Stream.of(traceless, most, most, all, all)
                .map(policy -> Directions.both(new Assignment(practice.with(policy), null)))
                .toList();
        List<byte[]> frames = conversations();
        workers = Stream.of(List.of(frames), List.of(frames.reversed(), frames))
                .map(traffic -> traffic.stream()
                        .<Port>map(each -> ReplayPort.of("warm-up", each, 1))
                        .toList())
                .map(ports -> new Worker(0, ports, assignments.getFirst(), options, () -> nowNs))
                .toList();
    }

    private static List<byte[]> conversations() {
        Random random = new Random(1);
        List<byte[]> frames = new ArrayList<>();
        for (int first = 0; first < CONVERSATIONS; first += TOGETHER) {
            Family family = first % (8 * TOGETHER) == TOGETHER ? Family.IPV6 : Family.IPV4;
            List<Key> keys = Stream.generate(() -> Region.of(Box.all(family))
                            .sample(random)
                            .withField(family.protocolField(), PROTOCOLS[random.nextInt(PROTOCOLS.length)]))
                    .limit(TOGETHER)
                    .toList();
            for (int step = 0; step < FLAGS.length; step++) {
                for (Key key : keys) {
                    boolean reply = step % 2 == 1 && random.nextInt(16) != 0;
                    int detail = Transport.protocol(key.transport()) == Transport.TCP
                            ? FLAGS[step]
                            : reply ? 0 : 8 << Byte.SIZE;
                    frames.add(KeyFrames.of(
                            reply ? KeyFrames.reply(key, detail) : key.withField(family.detailField(), detail),
                            Field.UNTAGGED));
                }
            }
        }
        frames.addAll(SampleFrames.oddities(random));
        return frames;
    }

    void round() {
        for (int cycle = 0; cycle < CYCLES; cycle++) {
            Worker worker = cycle % 8 == 0 ? workers.getLast() : workers.getFirst();
            worker.assign(assignments.get(cycle % assignments.size()));
            worker.doWork();
            nowNs += cycle % 2 * CYCLE_NS;
        }
    }
}
