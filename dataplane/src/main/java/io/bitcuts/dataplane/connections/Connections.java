package io.bitcuts.dataplane.connections;

import io.bitcuts.rules.model.Directions;
import io.bitcuts.tables.memory.RawMemory;
import io.bitcuts.tables.policy.Policy;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The connections of one dataplane, which all its workers share. They outlive any rules. Apart from the workers'
 * {@link #classifier}s, one thread at a time changes it, and any may read it.
 */
public final class Connections {
    private static final int CONNECTIONS_PER_FRAGMENT = 64;
    private static final int LEAST_FRAGMENTS = 256;

    private final TrackingOptions options;
    private final int[] timeouts;
    private final RandomGenerator secrets = new SecureRandom();
    private final SlotTable table;
    private final SlotPool pool;
    private final SlotTable fragmentTable;
    private final SlotPool fragmentPool;
    private final List<TrackingClassifier> classifiers;
    private volatile @Nullable GroupCounts groups;
    private final AtomicLong ended = new AtomicLong();

    /** The memory is only mapped; see {@link #reserve}. */
    public Connections(TrackingOptions options, int workers) {
        this.options = options;
        this.timeouts = Timeout.ticks(options.timeouts());
        this.table = new SlotTable(options.connections(), workers > 1, secrets);
        this.pool = new SlotPool(table, this::leaveGroups);
        int fragments = Math.max(LEAST_FRAGMENTS, options.connections() / CONNECTIONS_PER_FRAGMENT);
        this.fragmentTable = new SlotTable(fragments, workers > 1, secrets);
        this.fragmentPool = new SlotPool(fragmentTable, _ -> {});
        this.classifiers = Stream.generate(() -> new TrackingClassifier(this))
                .limit(workers)
                .toList();
    }

    /** Takes every page before the first frame, so that no worker waits for one and the host cannot run out later. */
    public void reserve() {
        table.reserve();
        fragmentTable.reserve();
    }

    /** Call it before a worker gets rules with {@code connlimit}. */
    void countGroups() {
        if (groups == null) {
            groups = new GroupCounts(options.connections(), secrets);
        }
    }

    Connections emptyCopy(int size) {
        Connections copy =
                new Connections(new TrackingOptions(options.stateful(), size, options.timeouts()), classifiers.size());
        if (groups != null) {
            copy.countGroups();
        }
        return copy;
    }

    public TrackingClassifier classifier(int worker) {
        return classifiers.get(worker);
    }

    /** Before tracking resumes: the ends have gone on meanwhile, so their windows must be learnt again. */
    void forgetWindows() {
        for (int number = 0; number < pool.used(); number++) {
            if (TcpStatus.state(RawMemory.getInt(table.slot(number) + Slot.STATUS)) != TcpStatus.NONE) {
                TcpWindow.forget(table.slot(number));
            }
        }
    }

    /** Under {@code --stateful}, ends the connections whose first packet these rules deny. The workers have them already. */
    public void review(Directions<Policy> policies) {
        if (options.stateful() && pool.used() > 0) {
            ended.addAndGet(new Review(table, policies, Ticks.at(System.nanoTime())).run(pool.used()));
        }
    }

    public ConnectionCounts counts() {
        long expired = pool.expired();
        long evicted = pool.evicted();
        long opened = pool.opened();
        GroupCounts counted = groups;
        long bytes = table.bytes() + fragmentTable.bytes() + (counted == null ? 0 : counted.bytes());
        return new ConnectionCounts(
                pool.inUse(), table.capacity(), opened, expired, evicted, pool.refused(), ended.get(), bytes);
    }

    public ConnectionPage page(int from) {
        return ConnectionPage.read(table, from, pool.used(), Ticks.at(System.nanoTime()));
    }

    /** Writes the connections for a dataplane that takes over. The workers have stopped. */
    public void save(Path file) throws IOException {
        ConnectionFile.write(file, table, pool.used());
    }

    /** Takes in what {@link #save} wrote, before the workers start. Returns how many connections found no room. */
    public int restore(Path file) throws IOException {
        return ConnectionFile.read(file, table, pool, Ticks.at(System.nanoTime()));
    }

    /** A TCP connection has closed, so {@code connlimit} no longer counts it. The caller holds no lock. */
    void closed(int number) {
        if (groups != null) {
            pool.lock();
            // The slot may have passed to another connection since the caller unlocked it.
            if (TcpStatus.closed(RawMemory.getInt(table.slot(number) + Slot.STATUS))) {
                leaveGroups(number);
            }
            pool.unlock();
        }
    }

    private void leaveGroups(int number) {
        GroupCounts counted = groups;
        if (counted != null) {
            counted.leave(number);
        }
    }

    @Nullable
    GroupCounts groups() {
        return groups;
    }

    TrackingOptions options() {
        return options;
    }

    int[] timeouts() {
        return timeouts;
    }

    SlotTable table() {
        return table;
    }

    SlotPool pool() {
        return pool;
    }

    SlotTable fragmentTable() {
        return fragmentTable;
    }

    SlotPool fragmentPool() {
        return fragmentPool;
    }
}
