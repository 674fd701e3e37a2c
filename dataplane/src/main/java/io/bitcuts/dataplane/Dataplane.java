package io.bitcuts.dataplane;

import io.bitcuts.dataplane.control.ControlClient;
import io.bitcuts.dataplane.control.ControlRoutes;
import io.bitcuts.dataplane.control.ReadOnlyRoutes;
import io.bitcuts.dataplane.http.HttpListeners;
import io.bitcuts.dataplane.http.ListenAddress;
import io.bitcuts.dataplane.http.SocketFile;
import io.bitcuts.dataplane.jvm.ThreadPriorities;
import io.bitcuts.dataplane.rules.Reloader;
import io.bitcuts.dataplane.rules.RuleControl;
import io.bitcuts.dataplane.rules.RulePublisher;
import io.bitcuts.dataplane.rules.WireSummary;
import io.bitcuts.dataplane.state.StateDirectory;
import io.bitcuts.dataplane.status.Monitor;
import io.bitcuts.dataplane.status.Status;
import io.bitcuts.dataplane.worker.Engine;
import io.bitcuts.ports.Ports;
import io.bitcuts.ports.port.PortKind;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.check.NeighbourDiscovery;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.shim.Affinity;
import io.bitcuts.shim.JitWatch;
import io.bitcuts.tables.live.LivePolicy;
import io.bitcuts.tables.live.OverlayWarmUp;
import io.bitcuts.text.Log;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * One dataplane from start to end. One thread calls {@link #prepare}, {@link #start}, {@link #run} and {@link #close}
 * in turn; any thread may ask for a reload or a stop.
 */
public final class Dataplane implements AutoCloseable {
    private static final Duration REHEARSAL_LIMIT = JitWatch.patience(Duration.ofSeconds(1));
    private static final int MOST_DRY_RUNS = 200;
    private static final long POLL_MS = 20;

    private final Settings settings;
    private final Log log;
    private final @Nullable Reloader reloader;
    private final CompletableFuture<Monitor> started = new CompletableFuture<>();
    private final CountDownLatch stop = new CountDownLatch(1);

    /** The latest first, which is the order to close them in. */
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

    private @Nullable HttpListeners listeners;
    private @Nullable RuleControl rules;
    private @Nullable Engine engine;
    private volatile @Nullable Monitor whileForwarding;

    public Dataplane(Settings settings, Log log) {
        this.settings = settings;
        this.log = log;
        Path file = settings.rules().file();
        reloader = file == null ? null : new Reloader(file, settings.rules(), log);
    }

    /** Loads and builds the rules and warms the code up. No port is open yet. */
    public void prepare() {
        Path socket = settings.controlSocket();
        Path folder = settings.rules().stateDirectory();
        StateDirectory state = folder == null ? null : own(new StateDirectory(folder));
        if (socket != null) {
            SocketFile.makeWayFor(socket);
        }
        ReadOnlyRoutes readOnly = new ReadOnlyRoutes(() -> whileForwarding, settings.perRuleMetrics());
        InetSocketAddress metrics = settings.metricsAddress();
        if (metrics != null) {
            log.note("metrics on http://" + ListenAddress.format(listeners().listen(metrics, readOnly)) + "/metrics");
        }
        rules = own(new RuleControl(settings.rules(), state, log));
        Directions<RuleSet> first = rules.current().ruleSets();
        WireSummary.lines(first, settings.ports(), settings.engine()).forEach(log::note);
        NeighbourDiscovery.warnings(first).forEach(log::warn);
        LivePolicy policy = rules.policies().forward();
        if (socket != null) {
            listeners().listen(socket, ControlRoutes.MAX_BODY_BYTES, new ControlRoutes(rules, started, readOnly));
            log.note("control on " + socket + ", through " + listeners().transport());
        }
        if (settings.mirrorLink()) {
            Ports.prepareToMirror(settings.ports(), settings.portOptions());
        }
        // A mistyped interface should not cost its user the warm-up.
        settings.ports().forEach(port -> Ports.check(port, settings.portOptions()));
        // A capture waits for its reader, so slow code at the start loses nothing.
        if (settings.ports().stream().allMatch(port -> port.kind() == PortKind.PCAP)) {
            return;
        }
        if (socket != null) {
            OverlayWarmUp.run(policy, REHEARSAL_LIMIT);
            rehearseRequests(socket, policy.rules().size());
        }
        Engine.warmUp(policy, first.forward(), settings.engine());
    }

    private HttpListeners listeners() {
        if (listeners == null) {
            listeners = new HttpListeners();
        }
        return listeners;
    }

    private static void rehearseRequests(Path socket, int ruleCount) {
        ControlClient client = new ControlClient(socket, Duration.ofMinutes(10)).withOptions(null, true);
        try {
            client.insert(1, "deny udp host 192.0.2.1 any eq 9");
            long startNs = System.nanoTime();
            for (int run = 0; run < MOST_DRY_RUNS && System.nanoTime() - startNs < REHEARSAL_LIMIT.toNanos(); run++) {
                client.insert(1, "permit tcp 192.0.2.0/24 any range 1024 2047");
                client.delete(1 + run * ruleCount / MOST_DRY_RUNS);
            }
        } catch (InputException refused) {
            // Such a change would be refused in earnest too, which is no reason not to start.
        }
    }

    /** Opens the ports and starts the workers. */
    public Status start() {
        RuleControl control = Objects.requireNonNull(rules);
        Directions<LivePolicy> policies = control.policies();
        List<Integer> cpus = settings.portOptions().cpus();
        Ports ports = own(Ports.open(settings.ports(), settings.portOptions()));
        ports.watch().reportTo(log);
        if (settings.mirrorLink()) {
            ports.watch().mirrorLinks();
        }
        engine =
                Engine.start(ports.all(), cpus, RulePublisher.forWorkers(policies), settings.engine(), cause -> stop());
        RulePublisher publisher =
                new RulePublisher(engine, policies, () -> control.current().revision());
        control.begin(publisher::publish);
        if (reloader != null) {
            reloader.start(control);
        }
        Monitor monitor = new Monitor(settings.ports(), engine, ports.all(), control, publisher, log);
        Status first = monitor.status();
        keepOtherThreadsOff(cpus);
        whileForwarding = monitor;
        started.complete(monitor);
        return first;
    }

    /** A collector or a builder that landed on a worker's core would stall it for milliseconds. */
    private void keepOtherThreadsOff(List<Integer> workerCpus) {
        List<Integer> all = Affinity.allowedCpus();
        List<Integer> spare =
                all.stream().filter(cpu -> !workerCpus.contains(cpu)).toList();
        if (!spare.isEmpty()) {
            Affinity.moveThreads(all, spare);
            own(() -> Affinity.moveThreads(spare, all));
            if (settings.controlSocket() != null) {
                ThreadPriorities.orderJvmThreads();
            }
        }
    }

    /** Forwards until a stop, the time limit, the end of all input or a worker's death; drains; gives the totals. */
    public Status run(@Nullable Duration limit) throws InterruptedException {
        Engine workers = Objects.requireNonNull(engine);
        Monitor monitor = started.join();
        long limitNs = limit == null ? Long.MAX_VALUE : limit.toNanos();
        long startNs = System.nanoTime();
        for (long leftNs = limitNs;
                leftNs > 0 && !workers.exhausted();
                leftNs = limitNs - (System.nanoTime() - startNs)) {
            if (stop.await(Math.min(leftNs, TimeUnit.MILLISECONDS.toNanos(POLL_MS)), TimeUnit.NANOSECONDS)) {
                break;
            }
            monitor.sample(System.nanoTime());
        }
        whileForwarding = null;
        workers.close();
        return monitor.end();
    }

    /** What killed a worker, or null. */
    public @Nullable Throwable failure() {
        return engine == null ? null : engine.failure();
    }

    public void reload() {
        if (reloader == null) {
            log.warn("there is no rule file to load again");
        } else {
            reloader.request();
        }
    }

    public void stop() {
        stop.countDown();
    }

    private <T extends AutoCloseable> T own(T resource) {
        opened.addFirst(resource);
        return resource;
    }

    @Override
    public void close() {
        started.completeExceptionally(new IllegalStateException("the dataplane did not start"));
        CloseHelper.closeAll(reloader, listeners);
        // If a worker is stuck this throws, and the ports and tables that it may still read stay.
        CloseHelper.close(engine);
        CloseHelper.closeAll(opened);
    }
}
