package io.bitcuts.bench.soak;

import io.bitcuts.dataplane.control.ControlClient;
import io.bitcuts.dataplane.rules.RuleTraffic;
import io.bitcuts.dataplane.status.StallCodec;
import io.bitcuts.dataplane.status.Status;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.rules.header.Key;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;

/** Finds the top rate, and then runs at half of it: first with the rules left alone, and then while they change. */
final class Soak {
    private static final long EDIT_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final Duration LONGEST_CALIBRATION = Duration.ofSeconds(2);
    private static final Duration LONGEST_QUIET = Duration.ofMinutes(2);
    private static final long SETTLE_NS = TimeUnit.SECONDS.toNanos(20);
    private static final long ONE_MS_NS = 1_000_000;

    /** The changes come in parts of at least a second, and memory is sampled after each. */
    private static final int MOST_PARTS = 5;

    private final SoakPlan plan;
    private final ControlClient client;
    private final Changer changer;
    private final VerdictCheck check;
    private final RingLoad load;
    private final JvmProbe jvm;
    private final PrintWriter progress;

    private interface Activity {
        void run() throws IOException, InterruptedException;
    }

    Soak(
            SoakPlan plan,
            ControlClient client,
            Changer changer,
            PortQueue ring,
            List<Key> keys,
            JvmProbe jvm,
            PrintWriter progress) {
        this.progress = progress;
        this.plan = plan;
        this.jvm = jvm;
        this.client = client;
        this.changer = changer;
        this.check = new VerdictCheck(keys.size(), changer.acknowledged(), !plan.stateful());
        this.load = new RingLoad(ring, keys, check, changer::acknowledged);
    }

    SoakResult run() throws IOException, InterruptedException {
        Duration duration = plan.duration();
        int ruleCount = client.status().ruleCount();
        Duration calibration = shorter(duration.dividedBy(4), LONGEST_CALIBRATION);
        phase(Double.MAX_VALUE, () -> Thread.sleep(calibration));
        double topMpps =
                phase(Double.MAX_VALUE, () -> Thread.sleep(calibration)).mpps();
        double rate = topMpps * 1e6 / 2;
        SoakResult.Phase quiet = phase(rate, () -> Thread.sleep(shorter(duration.dividedBy(2), LONGEST_QUIET)));
        progress.println("no changes: " + quiet.describe());
        long edits = Math.ceilDiv(duration.toNanos(), EDIT_INTERVAL_NS);
        long editsPerReload = Math.max(1, plan.reloadInterval().toNanos() / EDIT_INTERVAL_NS);
        int partCount = Math.clamp(duration.toSeconds(), 1, MOST_PARTS);
        List<SoakResult.Phase> parts = new ArrayList<>();
        List<Status.Memory> memory = new ArrayList<>();
        for (int part = 0; part < partCount; part++) {
            long first = edits * part / partCount;
            long next = edits * (part + 1) / partCount;
            parts.add(phase(rate, () -> change(first, next, editsPerReload)));
            progress.println("changes, part " + (part + 1) + " of " + partCount + ": "
                    + parts.getLast().describe());
            memory.add(memory());
        }
        Status end = client.status();
        RuleTraffic traffic = client.counters();
        long counted = traffic.noRule().packets()
                + traffic.removedRules().packets()
                + traffic.rules().stream()
                        .mapToLong(RuleTraffic.OfRule::packets)
                        .sum();
        return new SoakResult(
                ruleCount,
                topMpps,
                quiet,
                parts.stream().reduce(SoakResult.Phase::plus).orElseThrow(),
                changer.result(),
                load.sent(),
                check.leaked() + Math.max(0, check.missing() - dropped(end)),
                Math.abs(load.sent() - end.received()) + Math.abs(load.returned() - end.transmitted()),
                Math.abs(counted - end.received()),
                memory,
                end.connections());
    }

    private void change(long firstEdit, long endEdit, long editsPerReload) throws IOException {
        long dueNs = System.nanoTime();
        for (long edit = firstEdit; edit < endEdit; edit++) {
            changer.edit();
            if ((edit + 1) % editsPerReload == 0) {
                changer.reload();
            }
            dueNs += EDIT_INTERVAL_NS;
            LockSupport.parkNanos(dueNs - System.nanoTime());
        }
    }

    /** Sends for as long as the activity takes. */
    private SoakResult.Phase phase(double rate, Activity activity) throws IOException, InterruptedException {
        Status before = client.status();
        jvm.newPausesNs();
        long sentBefore = load.sent();
        long refusedBefore = load.refused();
        AtomicBoolean sending = new AtomicBoolean(true);
        long startNs = System.nanoTime();
        CompletableFuture<Void> sender = CompletableFuture.runAsync(
                () -> load.offer(rate, sending::get),
                task -> Thread.ofPlatform().name("sender").start(task));
        try {
            activity.run();
        } finally {
            sending.set(false);
            sender.join();
        }
        double seconds = (System.nanoTime() - startNs) / 1e9;
        Status after = settle();
        Histogram stallsNs = StallCodec.decode(after.stallsNs().histogram());
        stallsNs.subtract(StallCodec.decode(before.stallsNs().histogram()));
        List<Long> pausesNs = jvm.newPausesNs();
        return new SoakResult.Phase(
                seconds,
                (load.sent() - sentBefore) / seconds / 1e6,
                load.refused() - refusedBefore + dropped(after) - dropped(before),
                stallsNs.getMaxValue(),
                stallsNs.getCountBetweenValues(ONE_MS_NS, stallsNs.getHighestTrackableValue()),
                pausesNs.size(),
                pausesNs.stream().max(Long::compare).orElse(0L),
                pausesNs.stream().filter(pauseNs -> pauseNs > ONE_MS_NS).count());
    }

    /** Waits until the dataplane has dealt with every frame, so that those still away have been denied. */
    private Status settle() {
        long startNs = System.nanoTime();
        Status status;
        do {
            status = client.status();
            load.drain();
        } while (status.received() < load.sent() && System.nanoTime() - startNs < SETTLE_NS);
        check.stayedAwayUpTo(load.sent());
        return status;
    }

    private static long dropped(Status status) {
        return status.permitted() - status.transmitted();
    }

    /** A rebuild under way would count as growth. */
    private Status.Memory memory() throws IOException, InterruptedException {
        long startNs = System.nanoTime();
        while (client.status().rules().pendingEdits() > 0 && System.nanoTime() - startNs < SETTLE_NS) {
            Thread.sleep(Duration.ofNanos(EDIT_INTERVAL_NS));
        }
        jvm.collect();
        return client.status().memory();
    }

    private static Duration shorter(Duration first, Duration second) {
        return first.compareTo(second) < 0 ? first : second;
    }
}
