package io.bitcuts.cli.soak;

import io.bitcuts.classifier.internal.key.Key;
import io.bitcuts.dataplane.control.ControlClient;
import io.bitcuts.dataplane.control.RuleTraffic;
import io.bitcuts.dataplane.control.StallCodec;
import io.bitcuts.dataplane.control.Status;
import io.bitcuts.dataplane.port.PortQueue;
import java.io.IOException;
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
    private static final int EDITS_PER_MEMORY_SAMPLE = 10;
    private static final Duration LONGEST_CALIBRATION = Duration.ofSeconds(2);
    private static final Duration LONGEST_QUIET = Duration.ofMinutes(2);
    private static final long SETTLE_NS = TimeUnit.SECONDS.toNanos(20);
    private static final long ONE_MS_NS = 1_000_000;

    private final ControlClient client;
    private final Changer changer;
    private final VerdictCheck check;
    private final RingLoad load;
    private final List<Status.Memory> memory = new ArrayList<>();

    private interface Activity {
        void run() throws IOException, InterruptedException;
    }

    Soak(ControlClient client, Changer changer, PortQueue ring, List<Key> keys) {
        this.client = client;
        this.changer = changer;
        this.check = new VerdictCheck(keys.size(), changer.acknowledged());
        this.load = new RingLoad(ring, keys, check, changer::acknowledged);
    }

    SoakResult run(Duration duration, Duration reloadInterval) throws IOException, InterruptedException {
        int ruleCount = client.status().ruleCount();
        Duration calibration = shorter(duration.dividedBy(4), LONGEST_CALIBRATION);
        phase(Double.MAX_VALUE, () -> Thread.sleep(calibration));
        double topMpps =
                phase(Double.MAX_VALUE, () -> Thread.sleep(calibration)).mpps();
        double rate = topMpps * 1e6 / 2;
        SoakResult.Phase quiet = phase(rate, () -> Thread.sleep(shorter(duration.dividedBy(2), LONGEST_QUIET)));
        SoakResult.Phase changing = phase(rate, () -> change(duration, reloadInterval));
        Status end = client.status();
        RuleTraffic traffic = client.counters();
        long counted = traffic.noRule().packets()
                + traffic.removedRules().packets()
                + traffic.rules().stream()
                        .mapToLong(RuleTraffic.OfRule::packets)
                        .sum();
        int samples = memory.size();
        return new SoakResult(
                ruleCount,
                topMpps,
                quiet,
                changing,
                changer.result(),
                load.sent(),
                check.leaked() + Math.max(0, check.missing() - dropped(end)),
                Math.abs(load.sent() - end.received()) + Math.abs(load.returned() - end.transmitted()),
                Math.abs(counted - end.received()),
                least(memory.subList(samples / 4, samples / 2 + 1)),
                least(memory.subList(3 * samples / 4, samples)));
    }

    private void change(Duration duration, Duration reloadInterval) throws IOException {
        long startNs = System.nanoTime();
        long editsPerReload = Math.max(1, reloadInterval.toNanos() / EDIT_INTERVAL_NS);
        for (long edit = 0; edit * EDIT_INTERVAL_NS < duration.toNanos(); edit++) {
            if (edit % EDITS_PER_MEMORY_SAMPLE == 0) {
                memory.add(client.status().memory());
            }
            changer.edit();
            if ((edit + 1) % editsPerReload == 0) {
                changer.reload();
            }
            LockSupport.parkNanos(startNs + (edit + 1) * EDIT_INTERVAL_NS - System.nanoTime());
        }
    }

    /** Sends for as long as the activity takes. */
    private SoakResult.Phase phase(double rate, Activity activity) throws IOException, InterruptedException {
        Status before = client.status();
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
        return new SoakResult.Phase(
                seconds,
                (load.sent() - sentBefore) / seconds / 1e6,
                load.refused() - refusedBefore + dropped(after) - dropped(before),
                stallsNs.getMaxValue(),
                stallsNs.getCountBetweenValues(ONE_MS_NS, stallsNs.getHighestTrackableValue()));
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

    /** Use rises between collections, so only its floor shows a leak. */
    private static Status.Memory least(List<Status.Memory> samples) {
        return new Status.Memory(
                samples.stream().mapToLong(Status.Memory::heapBytes).min().orElse(0),
                samples.stream().mapToLong(Status.Memory::offHeapBytes).min().orElse(0));
    }

    private static Duration shorter(Duration first, Duration second) {
        return first.compareTo(second) < 0 ? first : second;
    }
}
