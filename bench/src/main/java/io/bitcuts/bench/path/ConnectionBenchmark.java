package io.bitcuts.bench.path;

import io.bitcuts.dataplane.connections.ConnectionCounts;
import io.bitcuts.dataplane.connections.ConnectionPage;
import io.bitcuts.dataplane.connections.Connections;
import io.bitcuts.dataplane.connections.KeyFrames;
import io.bitcuts.dataplane.connections.TrackedRules;
import io.bitcuts.dataplane.connections.TrackingOptions;
import io.bitcuts.dataplane.worker.Assignment;
import io.bitcuts.dataplane.worker.Engine;
import io.bitcuts.dataplane.worker.EngineOptions;
import io.bitcuts.dataplane.worker.Snapshot;
import io.bitcuts.dataplane.worker.Worker;
import io.bitcuts.dataplane.worker.WorkerRuleCounters;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.host.CpuList;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.ports.replay.ReplayPort;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.ConnectionState;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.guard.Guard;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.shim.Affinity;
import io.bitcuts.shim.HugePages;
import io.bitcuts.shim.JitWatch;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.policy.Policy;
import io.bitcuts.tables.table.BuildOptions;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Measures tracking on the replay port, as a share of the rate that the same frames have without it. The two take turns
 * in slices of some milliseconds.
 * {@code scripts/benchmarks/connections} runs it.
 */
public final class ConnectionBenchmark {
    private static final Duration TURN = Duration.ofMillis(150);
    private static final int TURNS = 7;
    private static final Duration SLICE = Duration.ofMillis(20);
    private static final int SLICES = 31;
    private static final int CYCLES_PER_SLICE = 2048;
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final int SYN = 0x02;
    private static final int ACK = 0x10;
    private static final int MILLION = 1_000_000;

    private final RuleSet rules;
    private final CompiledPolicy policy;
    private final List<Integer> oneCpu = CpuList.defaultForDataplane();
    private final Random random = new Random(1);
    private long allocatedBytes;
    private long lost;

    private ConnectionBenchmark(Path file) {
        rules = RuleFiles.read(file, ReadOptions.DEFAULTS);
        policy = compile(rules);
    }

    /** Takes a rule file whose rules permit, and the cases to run: a number of connections, flood or workers. */
    public static void main(String[] arguments) throws InterruptedException {
        ConnectionBenchmark benchmark = new ConnectionBenchmark(Path.of(arguments[0]));
        Engine.warmUp(benchmark.stateful(1, 1), benchmark.rules, EngineOptions.DEFAULTS);
        for (String name : List.of(arguments).subList(1, arguments.length)) {
            switch (name) {
                case "flood" -> benchmark.flood();
                case "workers" -> benchmark.workers();
                default -> benchmark.steady(Integer.parseInt(name));
            }
        }
        System.out.println("allocated: " + benchmark.allocatedBytes + " bytes; lost: " + benchmark.lost);
        System.exit(benchmark.lost == 0 ? 0 : 1);
    }

    private static CompiledPolicy compile(RuleSet rules) {
        return CompiledPolicy.compile(
                rules, Algorithm.BITCUTS, BuildOptions.DEFAULTS.withAllocator(HugePages::allocate));
    }

    private TrackedRules stateful(int connections, int workers) {
        return tracked(policy, true, connections, workers);
    }

    private static TrackedRules tracked(CompiledPolicy policy, boolean stateful, int connections, int workers) {
        Connections table = new Connections(new TrackingOptions(stateful, connections, Map.of()), workers);
        table.reserve();
        return TrackedRules.of(table, policy, policy.rules());
    }

    private void steady(int count) throws InterruptedException {
        List<Key> flows = flows(count, false);
        TrackedRules oneWay = stateful(count, 1);
        feed(oneWay, flows);
        compare(count + " one-way flows", oneWay, List.of(port(flows)));

        List<Key> connections = flows(count, true);
        List<Port> bothWays = List.of(port(connections), port(replies(connections, ACK)));
        compare(count + " TCP connections, both ways", establish(stateful(count, 1), connections), bothWays);
        try (CompiledPolicy testingState = compile(withStateRule())) {
            compare(
                    count + " likewise, by a rule on state",
                    establish(tracked(testingState, false, count, 1), connections),
                    bothWays);
        }
    }

    /** As most iptables files begin. */
    private RuleSet withStateRule() {
        Guard known =
                new Guard(List.of(Condition.inState(EnumSet.of(ConnectionState.ESTABLISHED, ConnectionState.RELATED))));
        List<Entry> entries = new ArrayList<>(rules.entries(Space.IPV4));
        entries.addFirst(new Entry(Box.all(Family.IPV4), 1, Action.PERMIT, known));
        return new RuleSet(
                rules.name(),
                rules.format(),
                rules.rules(),
                Map.of(Space.IPV4, entries),
                rules.defaultAction(),
                List.of());
    }

    /** Half the table is established, and a SYN is evicted long before it comes again. */
    private void flood() throws InterruptedException {
        int established = TrackingOptions.DEFAULT_CONNECTIONS / 2;
        List<Key> flows = flows(established + MILLION, true);
        List<Key> connections = flows.subList(0, established);
        TrackedRules table = establish(stateful(TrackingOptions.DEFAULT_CONNECTIONS, 1), connections);
        compare(
                "SYN flood into a full table",
                table,
                List.of(port(withFlags(flows.subList(established, flows.size()), SYN))));
        long left = 0;
        for (Integer from = 0; from != null; ) {
            ConnectionPage page = table.connections().page(from);
            left += page.connections().stream()
                    .filter(row -> row.state().equals("ESTABLISHED"))
                    .count();
            from = page.next();
        }
        System.out.println("  " + left + " of " + established + " established connections are left; "
                + table.connections().counts());
        lost += established - left;
    }

    private void workers() throws InterruptedException {
        List<Integer> allowed = Affinity.allowedCpus();
        List<Integer> two = allowed.subList(Math.max(0, allowed.size() - 2), allowed.size());
        List<Key> connections = flows(20_000, true);
        List<List<Key>> halves = List.of(connections.subList(0, 10_000), connections.subList(10_000, 20_000));
        List<Port> ports = List.of(
                new PortOfEach(halves.stream().map(this::port).toList()),
                new PortOfEach(
                        halves.stream().map(half -> port(replies(half, ACK))).toList()));
        TrackedRules alone = establish(stateful(TrackingOptions.DEFAULT_CONNECTIONS, 1), connections);
        TrackedRules shared = establish(stateful(TrackingOptions.DEFAULT_CONNECTIONS, two.size()), connections);
        double[] tracking = new double[TURNS];
        double[] stateless = new double[TURNS];
        for (int turn = 0; turn < TURNS; turn++) {
            tracking[turn] = mpps(shared, ports, two) / mpps(alone, ports, oneCpu);
            stateless[turn] = mpps(policy, ports, two) / mpps(policy, ports, oneCpu);
        }
        System.out.printf(
                Locale.ROOT,
                "%d workers, 10000 TCP connections each: %.2f times one; without tracking %.2f%n",
                two.size(),
                StageTimer.median(tracking),
                StageTimer.median(stateless));
    }

    private void compare(String name, TrackedRules tracked, List<Port> ports) throws InterruptedException {
        // A whole engine shows what is allocated and denied, and lets the JIT adapt to this traffic.
        long refused = tracked.connections().counts().refused();
        mpps(tracked, ports, oneCpu);
        lost -= tracked.connections().counts().refused() - refused;
        Worker tracking = worker(tracked, ports);
        Worker stateless = worker(policy, ports);
        JitWatch jit = new JitWatch();
        for (int slice = 0; slice < 10 * SLICES && !jit.quiet(); slice++) {
            mppsOfSlice(tracking);
            mppsOfSlice(stateless);
            Thread.sleep(SLICE);
        }
        double[] rates = new double[SLICES];
        double[] shares = new double[SLICES];
        for (int slice = 0; slice < SLICES; slice++) {
            rates[slice] = mppsOfSlice(tracking);
            shares[slice] = rates[slice] / mppsOfSlice(stateless);
        }
        ConnectionCounts counts = tracked.connections().counts();
        System.out.printf(
                Locale.ROOT,
                "%-40s %5.1f Mpps, %.2f of the stateless rate; %d tracked, %d bytes each%n",
                name,
                StageTimer.median(rates),
                StageTimer.median(shares),
                counts.tracked(),
                counts.memoryBytes() / counts.capacity());
    }

    private Worker worker(Policy deciding, List<Port> ports) {
        Assignment counted =
                new Assignment(deciding, new WorkerRuleCounters(rules.rules().size() + 1));
        Worker worker = new Worker(0, ports, Directions.both(counted), EngineOptions.DEFAULTS, System::nanoTime);
        worker.onStart();
        return worker;
    }

    /** By this thread's own time, so that what else the host runs counts little. */
    private static double mppsOfSlice(Worker worker) {
        long startNs = THREADS.getCurrentThreadCpuTime();
        long frames = 0;
        for (int cycle = 0; cycle < CYCLES_PER_SLICE; cycle++) {
            frames += worker.doWork();
        }
        return frames * 1e3 / (THREADS.getCurrentThreadCpuTime() - startNs);
    }

    private double mpps(Policy deciding, List<Port> ports, List<Integer> cpus) throws InterruptedException {
        Engine engine = Engine.start(
                ports, cpus, deciding, rules.rules().size(), EngineOptions.DEFAULTS, Throwable::printStackTrace);
        try (engine) {
            Thread.sleep(TURN);
            allocatedBytes += engine.snapshot().allocatedBytes();
        }
        Snapshot end = engine.snapshot();
        lost += deciding instanceof TrackedRules ? end.total().denied() : 0;
        return end.total().received() / end.activeSeconds() / 1e6;
    }

    /** Different flows that the rules permit, each drawn from a rule. TCP has the ACK flag, and ICMP is a ping. */
    private List<Key> flows(int count, boolean onlyTcp) {
        List<Entry> entries = rules.entries(Space.IPV4);
        Set<Key> flows = new LinkedHashSet<>();
        for (long tries = 0; flows.size() < count; tries++) {
            if (tries > 1000L * count) {
                throw new InputException(rules.name() + ": its rules permit too few flows");
            }
            Key key =
                    Region.of(entries.get(random.nextInt(entries.size())).box()).sample(random);
            int protocol = Transport.protocol(key.transport());
            boolean usable = protocol == Transport.TCP
                    || (!onlyTcp && (protocol == Transport.UDP || protocol == Transport.ICMP));
            long transport = protocol == Transport.ICMP
                    ? Transport.of(0, 0, protocol, 8 << Byte.SIZE)
                    : Transport.of(
                            Transport.sourcePort(key.transport()),
                            Transport.destinationPort(key.transport()),
                            protocol,
                            protocol == Transport.TCP ? ACK : 0);
            Key flow = Key.ofWords(Family.IPV4, word -> word == 0 ? key.word(0) : transport);
            if (usable
                    && Verdict.action(policy.decide(Space.IPV4, flow)).passes()
                    && !flows.contains(KeyFrames.reply(flow, Transport.detail(transport)))) {
                flows.add(flow);
            }
        }
        return List.copyOf(flows);
    }

    private TrackedRules establish(TrackedRules tracked, List<Key> connections) {
        feed(tracked, withFlags(connections, SYN));
        feed(tracked, replies(connections, SYN | ACK));
        feed(tracked, connections);
        return tracked;
    }

    private void feed(TrackedRules tracked, List<Key> headers) {
        Worker worker = worker(tracked, List.of(port(headers)));
        IntStream.range(0, Math.ceilDiv(headers.size(), FrameBurst.CAPACITY)).forEach(_ -> worker.doWork());
    }

    private static List<Key> withFlags(List<Key> flows, int flags) {
        return flows.stream()
                .map(flow -> flow.withField(Family.IPV4.detailField(), flags))
                .toList();
    }

    private static List<Key> replies(List<Key> flows, int flags) {
        return flows.stream().map(flow -> KeyFrames.reply(flow, flags)).toList();
    }

    /** Each port has an order of its own, so that no packet's connection lies next to that of the one before. */
    private Port port(List<Key> headers) {
        List<Key> shuffled = new ArrayList<>(headers);
        Collections.shuffle(shuffled, random);
        return ReplayPort.of(
                "flows",
                shuffled.stream().map(key -> KeyFrames.of(key, Field.UNTAGGED)).toList(),
                1);
    }

    /** Gives each worker the frames of another port. */
    private record PortOfEach(List<Port> ports) implements Port {
        @Override
        public String description() {
            return "flows";
        }

        @Override
        public PortQueue queue(int worker) {
            return ports.get(worker).queue(0);
        }

        @Override
        public int maxFrameBytes() {
            return Integer.MAX_VALUE;
        }

        @Override
        public void close() {}
    }
}
