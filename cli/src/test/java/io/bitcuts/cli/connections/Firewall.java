package io.bitcuts.cli.connections;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.dataplane.connections.Connections;
import io.bitcuts.dataplane.connections.KeyedBurst;
import io.bitcuts.dataplane.connections.TrackedRules;
import io.bitcuts.dataplane.connections.TrackingClassifier;
import io.bitcuts.dataplane.connections.TrackingOptions;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.packet.BurstFields;
import io.bitcuts.ports.packet.BurstParser;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.policy.CompiledPolicy;
import java.io.ByteArrayInputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.ValueLayout;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The workers' tracker and rules, stepped by hand. Port 0 faces outside, and port 1 inside. */
final class Firewall {
    final Connections connections;
    long nowNs = System.nanoTime();
    private final List<Worker> workers;
    private Directions<TrackedRules> rules;

    /** The reverse direction is as {@code --reverse permit} makes it. */
    Firewall(String forwardRules, TrackingOptions options, int workers) {
        this.connections = new Connections(options, workers);
        this.workers = IntStream.range(0, workers).mapToObj(Worker::new).toList();
        this.rules = compile(forwardRules);
    }

    static TrackingOptions stateful(int connections) {
        return new TrackingOptions(true, connections, Map.of());
    }

    private Directions<TrackedRules> compile(String forwardRules) {
        return Directions.of(forwardRules, "permit ip any any\npermit ipv6 any any\n")
                .map(text -> {
                    RuleSet read = RuleFiles.read(
                            "rules",
                            new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)),
                            ReadOptions.DEFAULTS);
                    return TrackedRules.of(connections, CompiledPolicy.reference(read), read);
                });
    }

    void change(String forwardRules) {
        rules = compile(forwardRules);
        connections.review(rules.map(TrackedRules::policy));
    }

    String send(int port, byte[] frame) {
        return send(0, port, List.of(frame)).getFirst();
    }

    /** For each frame of one burst: permit, deny, or the tracker's reason. */
    List<String> send(int worker, int port, List<byte[]> frames) {
        return workers.get(worker).classify(port, frames);
    }

    /** Opens a connection from the outside, whose sides then stand at the numbers 100 and 200. */
    void shakeHands(Hosts hosts) {
        assertThat(List.of(
                        send(0, hosts.tcp(0, Hosts.SYN, 99, 0)),
                        send(1, hosts.tcp(1, Hosts.SYN | Hosts.ACK, 199, 100)),
                        send(0, hosts.tcp(0, Hosts.ACK, 100, 200))))
                .containsOnly("permit");
    }

    private final class Worker {
        private final int index;
        private final BurstParser parser = new BurstParser();
        private final BurstFields fields = new BurstFields();
        private final KeyedBurst keyed = new KeyedBurst(parser, fields);
        private final FrameBurst burst = new FrameBurst();
        private final int[] verdicts = new int[FrameBurst.CAPACITY];

        Worker(int index) {
            this.index = index;
        }

        List<String> classify(int port, List<byte[]> frames) {
            TrackingClassifier classifier = connections.classifier(index);
            try (Arena arena = Arena.ofConfined()) {
                for (int at = 0; at < frames.size(); at++) {
                    burst.set(
                            at,
                            arena.allocateFrom(ValueLayout.JAVA_BYTE, frames.get(at))
                                    .address(),
                            frames.get(at).length);
                }
                burst.size(frames.size());
                Arrays.fill(verdicts, 0);
                keyed.set(burst, parser, parser.parse(burst, false));
                fields.begin(burst, -1L);
                classifier.sweep(nowNs, true);
                long denied = classifier.classify(rules.get(Direction.ofPort(port)), keyed, port, nowNs, verdicts);
                return IntStream.range(0, frames.size())
                        .mapToObj(at ->
                                "" + ((denied >>> at & 1) == 0 ? Verdict.action(verdicts[at]) : classifier.reason(at)))
                        .toList();
            }
        }
    }
}
