package io.bitcuts.dataplane;

import io.bitcuts.dataplane.connections.Tracking;
import io.bitcuts.dataplane.http.SocketFile;
import io.bitcuts.dataplane.jvm.ServiceManager;
import io.bitcuts.dataplane.jvm.SpareCpus;
import io.bitcuts.dataplane.jvm.ThreadPriorities;
import io.bitcuts.dataplane.rules.Reloader;
import io.bitcuts.dataplane.rules.RuleControl;
import io.bitcuts.dataplane.rules.WireSummary;
import io.bitcuts.dataplane.state.StateDirectory;
import io.bitcuts.dataplane.status.Status;
import io.bitcuts.dataplane.takeover.Predecessor;
import io.bitcuts.dataplane.takeover.Predecessors;
import io.bitcuts.dataplane.takeover.Successor;
import io.bitcuts.dataplane.takeover.Successor.Step;
import io.bitcuts.dataplane.takeover.TakeOverRoute;
import io.bitcuts.ports.Ports;
import io.bitcuts.ports.port.Handover;
import io.bitcuts.ports.port.PortKind;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.check.NeighbourDiscovery;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.shim.HostException;
import io.bitcuts.text.Json;
import io.bitcuts.text.Log;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * One dataplane from start to end. One thread calls {@link #prepare}, {@link #start}, {@link #run} and {@link #close}
 * in turn; any thread may ask for a reload or a stop.
 */
public final class Dataplane implements AutoCloseable {
    private static final long POLL_MS = 20;
    private static final long RETRY_MS = 100;

    private final Settings settings;
    private final Log log;
    private final @Nullable Reloader reloader;
    private final CountDownLatch stop = new CountDownLatch(1);
    private final CompletableFuture<Boolean> stopped = new CompletableFuture<>();
    private final SpareCpus spareCpus;
    private final Tracking tracking;

    private Listeners listeners;
    private @Nullable StateDirectory state;
    private @Nullable Predecessor predecessor;
    private @Nullable RuleControl rules;
    private @Nullable TakeOverRoute takeOver;
    private volatile @Nullable Forwarding forwarding;

    public Dataplane(Settings settings, Log log) {
        this.settings = settings;
        this.log = log;
        Path file = settings.rules().file();
        reloader = file == null ? null : new Reloader(file, settings.rules(), log);
        listeners = new Listeners(settings, log);
        spareCpus = new SpareCpus(settings.portOptions().cpus());
        tracking = new Tracking(
                settings.tracking(),
                settings.portOptions().workers(),
                settings.ports().size(),
                settings.controlSocket());
    }

    /** Reads the rules. Builds them and warms the code up too, unless a wire is dead meanwhile. No port is open yet. */
    public void prepare() {
        Path socket = settings.controlSocket();
        Path folder = settings.rules().stateDirectory();
        state = folder == null ? null : StateDirectory.unlocked(folder);
        if (socket != null && settings.takeOver()) {
            predecessor = Predecessors.at(socket, settings.rules(), state, log);
        }
        RuleControl control = predecessor == null ? buildAlone() : buildBeside(predecessor);
        Directions<RuleSet> first = control.current().ruleSets();
        WireSummary.lines(first, settings.ports(), settings.engine()).forEach(log::note);
        tracking.prepare(control.policies());
        tracking.summary().ifPresent(log::note);
        NeighbourDiscovery.warnings(first).forEach(log::warn);
        if (settings.mirrorLink()) {
            Ports.prepareToMirror(settings.ports(), settings.portOptions());
        }
        // A mistyped interface should not cost its user the warm-up.
        settings.ports().forEach(port -> Ports.check(port, settings.portOptions()));
        if (socket != null) {
            takeOver = new TakeOverRoute(
                    socket, control, () -> forwarding().ports().copyLinks());
        }
        if (socket != null && predecessor != null) {
            Path spare = TakeOverRoute.spareSocket(socket);
            try (Listeners forRehearsal = new Listeners(settings, log)) {
                openControl(forRehearsal, spare);
                warmUp(spare);
            }
            return;
        }
        if (!startsCold()) {
            openControl(listeners, socket);
            warmUp(socket);
        }
    }

    /** Whether the wire is dead until the ports open, so that slow forwarding is better than a wait. */
    private boolean startsCold() {
        return predecessor == null && settings.ports().stream().anyMatch(Ports::isWire);
    }

    private RuleControl buildAlone() {
        lockState();
        if (settings.controlSocket() != null) {
            SocketFile.makeWayFor(settings.controlSocket());
        }
        CompletableFuture<Void> metrics = inBackground(listeners::openMetrics);
        try {
            rules = new RuleControl(settings.rules(), state, null, startsCold(), log);
            await(metrics);
            return rules;
        } finally {
            metrics.exceptionally(_ -> null).join();
        }
    }

    private RuleControl buildBeside(Predecessor running) {
        // Its workers are most likely on the CPUs that ours will take.
        spareCpus.confineOtherThreads();
        rules = new RuleControl(settings.rules(), state, running.rules(), false, log);
        return rules;
    }

    private void lockState() {
        if (state != null) {
            state.lock();
        }
    }

    private void openControl(Listeners on, @Nullable Path socket) {
        if (socket != null) {
            on.openControl(socket, rules(), Objects.requireNonNull(takeOver));
        }
    }

    private void warmUp(@Nullable Path socket) {
        DataplaneWarmUp.run(
                settings, rules(), tracking.prepare(rules().policies()).forward(), socket, this::stopping);
    }

    /** Opens the ports and starts the workers, and returns once those are at full speed. */
    public Status start() {
        if (predecessor != null) {
            predecessor.releaseListeners(rules()::inherit);
            tracking.prepare(rules().policies());
            tracking.expectHandover();
        }
        // Release 1.0.0 has closed its ports too by now, so nothing that can wait comes before ours.
        Handover handover = predecessor == null ? Handover.NONE : predecessor.ports();
        boolean portsFirst = predecessor != null && handover.equals(Handover.NONE);
        if (predecessor != null && !portsFirst) {
            openListeners();
        }
        Forwarding started = forward(handover);
        if (portsFirst) {
            openListeners();
        } else if (startsCold()) {
            log.note("forwarding, though slowly until the table is built and the code has warmed up");
            started.engine().whileWarmingUp(this::catchUp);
        } else if (predecessor == null) {
            rules().save();
        }
        Status first = started.monitor().status();
        spareCpus.confineOtherThreads();
        if (spareCpus.exist() && settings.controlSocket() != null) {
            ThreadPriorities.orderJvmThreads();
        }
        ServiceManager.notifyReady(log);
        if (predecessor != null) {
            predecessor.dismiss();
        }
        rules().buildInChildProcess();
        if (reloader != null) {
            reloader.start(rules());
        }
        listeners.serve(started.monitor());
        return first;
    }

    private void catchUp() {
        // A stop must not wait for a build, which may take a minute.
        CompletableFuture<Void> build = inBackground(rules()::buildTables);
        openControl(listeners, settings.controlSocket());
        // The first status loads much code, and takes the rules' digest.
        Json.pretty(forwarding().monitor().status());
        await(CompletableFuture.anyOf(build, stopped));
        if (!stopping()) {
            rules().save();
            warmUp(settings.controlSocket());
        }
    }

    private static CompletableFuture<Void> inBackground(Runnable task) {
        return CompletableFuture.runAsync(
                task, work -> Thread.ofPlatform().name("bitcuts-start").daemon().start(work));
    }

    private static void await(CompletableFuture<?> task) {
        try {
            task.join();
        } catch (CompletionException failure) {
            if (failure.getCause() instanceof Error error) {
                throw error;
            }
            throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
        }
    }

    private void openListeners() {
        lockState();
        listeners.openMetrics();
        openControl(listeners, settings.controlSocket());
        rules().save();
    }

    private Forwarding forward(Handover handover) {
        Forwarding started = Forwarding.start(settings, rules(), tracking, handover, log, this::stop);
        tracking.removeHandover();
        forwarding = started;
        return started;
    }

    /**
     * Forwards until a stop, the time limit, the end of all input, a worker's death or a take-over; drains; gives the
     * totals.
     */
    public Status run(@Nullable Duration limit) throws InterruptedException {
        long limitNs = limit == null ? Long.MAX_VALUE : limit.toNanos();
        long startNs = System.nanoTime();
        for (long leftNs = limitNs;
                leftNs > 0 && !forwarding().engine().exhausted();
                leftNs = limitNs - (System.nanoTime() - startNs)) {
            if (stop.await(Math.min(leftNs, TimeUnit.MILLISECONDS.toNanos(POLL_MS)), TimeUnit.NANOSECONDS)) {
                break;
            }
            forwarding().monitor().sample(System.nanoTime());
            Successor successor = takeOver == null ? null : takeOver.successor();
            if (takeOver != null && successor != null) {
                if (yieldTo(successor)) {
                    log.note("another dataplane has taken over");
                    break;
                }
                takeOver.reset();
            }
        }
        listeners.draining();
        return forwarding().stop();
    }

    /** Whether it has taken over. If not, this dataplane has all its parts back, or is stopping. */
    private boolean yieldTo(Successor successor) throws InterruptedException {
        Forwarding running = forwarding();
        // The totals are taken while the wire is dead, by when their code must be loaded.
        running.monitor().status();
        if (!successor.asksFor(Step.LISTENERS, this::stopping)) {
            log.warn("a take-over has failed; this dataplane carries on");
            return false;
        }
        CloseHelper.closeAll(listeners, state);
        successor.confirm();
        if (successor.asksFor(Step.PORTS, this::stopping)) {
            running.stop();
            tracking.handOver(log);
            // DPDK lets go of its devices and memory only with the process, whose end is the answer.
            if (settings.ports().stream().anyMatch(port -> port.kind() == PortKind.DPDK)) {
                return true;
            }
            // AF_XDP sockets wait for their queues, so the other process can set up while the kernel takes ours down.
            boolean early = successor.links().size() == settings.ports().size();
            if (!early) {
                running.close();
            }
            successor.confirm();
            running.close();
            if (successor.asksFor(Step.FORWARDING, this::stopping)) {
                successor.confirm();
                return true;
            }
            retry(() -> forward(Handover.of(successor.links())));
            log.warn("the ports were closed, so the counts start again; they stood at "
                    + running.stop().received() + " received and "
                    + running.stop().transmitted() + " transmitted");
        } else {
            retry(running.ports()::reclaimLinks);
        }
        retry(() -> {
            listeners.close();
            listeners = new Listeners(settings, log);
            openListeners();
            listeners.serve(forwarding().monitor());
            ServiceManager.notifyReady(log);
            log.warn("a take-over has failed; this dataplane carries on");
        });
        return false;
    }

    /** A dataplane that is dying or hangs may hold on to what it took for a while. */
    private void retry(Runnable reopening) throws InterruptedException {
        for (String told = ""; !stopping(); stop.await(RETRY_MS, TimeUnit.MILLISECONDS)) {
            try {
                reopening.run();
                return;
            } catch (InputException | HostException stillTaken) {
                if (!told.equals(stillTaken.getMessage())) {
                    told = String.valueOf(stillTaken.getMessage());
                    log.warn("after a failed take-over: " + told + "; trying on");
                }
            }
        }
    }

    private RuleControl rules() {
        return Objects.requireNonNull(rules);
    }

    private Forwarding forwarding() {
        return Objects.requireNonNull(forwarding);
    }

    /** What killed a worker, or null. */
    public @Nullable Throwable failure() {
        return forwarding == null ? null : forwarding().engine().failure();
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
        stopped.complete(true);
    }

    public boolean stopping() {
        return stop.getCount() == 0;
    }

    @Override
    public void close() {
        CloseHelper.closeAll(reloader, listeners);
        // If a worker is stuck this throws, and the tables that it may still read stay.
        CloseHelper.close(forwarding);
        CloseHelper.closeAll(spareCpus, rules, state, predecessor);
    }
}
