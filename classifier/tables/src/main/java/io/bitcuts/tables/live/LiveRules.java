package io.bitcuts.tables.live;

import io.bitcuts.tables.guard.GuardMemory;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.CannotBuildException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * The running rules. An edit takes effect at once through an overlay, and a background build later merges the overlays
 * into new base tables. Callers make one change at a time; any thread may read.
 */
public final class LiveRules implements AutoCloseable {
    /** A merge waits for a pause in the edits, so that a batch of them costs one build... */
    private static final long QUIET_NS = TimeUnit.MILLISECONDS.toNanos(200);

    /** ...but not for ever, since overlays slow lookups down. */
    private static final long LONGEST_WAIT_NS = TimeUnit.SECONDS.toNanos(15);

    private static final int MOST_EDITS_WAITING = 400;
    private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(20);

    private final Algorithm algorithm;
    private final BuildOptions options;
    private final GuardMemory memory;
    private final Consumer<String> warnings;
    private final Runnable onMergeThread;
    private Consumer<LivePolicy> publisher = policy -> {};
    private volatile LivePolicy current;
    private volatile long lastEditNs;
    private boolean merging;
    private boolean closed;

    /** Builds the first tables. {@code warnings} hears of a merge that failed, which leaves the verdicts right. */
    public LiveRules(RuleList rules, Algorithm algorithm, BuildOptions options, Consumer<String> warnings) {
        this(rules, algorithm, options, warnings, new GuardMemory(), () -> {});
    }

    /** Each thread that merges first runs {@code onMergeThread}, which may lower its priority. */
    public LiveRules(
            RuleList rules,
            Algorithm algorithm,
            BuildOptions options,
            Consumer<String> warnings,
            GuardMemory memory,
            Runnable onMergeThread) {
        this.memory = memory;
        this.onMergeThread = onMergeThread;
        this.algorithm = algorithm;
        this.options = options;
        this.warnings = warnings;
        this.current = LivePolicy.build(rules, algorithm, options, memory);
    }

    /** Names who gets each new policy. It must return only once nobody uses the one before. */
    public synchronized void publishTo(Consumer<LivePolicy> newPublisher) {
        publisher = newPublisher;
    }

    public LivePolicy policy() {
        return current;
    }

    public RuleList rules() {
        return current.rules();
    }

    /**
     * Goes on to a revision that an insert or a delete made of {@link #rules}.
     *
     * @param commit runs once the change is known to fit and before it takes effect, and may refuse it by throwing
     */
    public synchronized void edit(RuleList next, Runnable commit) {
        requireOpen();
        adopt(editedOrRebuilt(next), commit);
        lastEditNs = System.nanoTime();
        if (!merging && current.pendingEdits() > 0) {
            Thread.ofPlatform().name("bitcuts-merge").daemon().start(this::mergeWhilePending);
            merging = true;
        }
    }

    /** Goes on to a revision that a {@link SetEdit} made, which needs no new tables. */
    public synchronized void changeSets(RuleList next) {
        requireOpen();
        adopt(current.edited(next), () -> {});
    }

    /** Fails as {@link #edit} would, and changes nothing. */
    public synchronized void tryEdit(RuleList next) {
        requireOpen();
        discard(editedOrRebuilt(next));
    }

    private LivePolicy editedOrRebuilt(RuleList next) {
        try {
            return withinLimit(current.edited(next));
        } catch (CannotBuildException noRoomForOverlay) {
            return LivePolicy.build(next, algorithm, options, memory);
        }
    }

    private LivePolicy withinLimit(LivePolicy policy) {
        if (options.memoryLimitBytes().isPresent()
                && policy.bytes() > options.memoryLimitBytes().getAsLong()) {
            throw new CannotBuildException("the tables and the latest edits are over the memory limit");
        }
        return policy;
    }

    private void adopt(LivePolicy next, Runnable commit) {
        try {
            commit.run();
        } catch (RuntimeException | Error refusal) {
            discard(next);
            throw refusal;
        }
        // Should publishing fail, someone may be using either policy, so neither is freed.
        publisher.accept(next);
        LivePolicy old = current;
        current = next;
        discard(old);
    }

    private void discard(LivePolicy policy) {
        if (!policy.sharesBaseWith(current)) {
            policy.closeBase();
        }
    }

    private void mergeWhilePending() {
        onMergeThread.run();
        long triedRevision;
        do {
            awaitMergeTime();
            LivePolicy from = current;
            triedRevision = from.rules().revision();
            try {
                if (from.pendingEdits() > 0) {
                    merge(from);
                }
            } catch (RuntimeException | OutOfMemoryError failure) {
                warnings.accept("the latest edits are in effect, but lookups are slower until a rebuild succeeds: "
                        + failure.getMessage());
            }
        } while (keepMerging(triedRevision));
    }

    private void awaitMergeTime() {
        long startNs = System.nanoTime();
        while (System.nanoTime() - lastEditNs < QUIET_NS
                && System.nanoTime() - startNs < LONGEST_WAIT_NS
                && current.pendingEdits() < MOST_EDITS_WAITING) {
            LockSupport.parkNanos(POLL_NS);
        }
    }

    private synchronized boolean keepMerging(long triedRevision) {
        merging = !closed && current.pendingEdits() > 0 && rules().revision() != triedRevision;
        return merging;
    }

    private void merge(LivePolicy from) {
        LivePolicy built = LivePolicy.build(from.rules(), algorithm, options, memory);
        LivePolicy caughtUp;
        try {
            // Most of the edits that came meanwhile are replayed here, where they hold up no further edit.
            LivePolicy latest = current;
            caughtUp = latest.sharesBaseWith(from) ? built.edited(latest.rules()) : built;
        } catch (RuntimeException | Error failure) {
            built.closeBase();
            throw failure;
        }
        finishMerge(from, caughtUp);
    }

    private synchronized void finishMerge(LivePolicy from, LivePolicy merged) {
        if (closed || !current.sharesBaseWith(from)) {
            merged.closeBase();
            return;
        }
        LivePolicy next;
        try {
            next = withinLimit(merged.edited(rules()));
        } catch (CannotBuildException overtaken) {
            // Only edits since the merge began can cause this, and they start another.
            merged.closeBase();
            return;
        } catch (RuntimeException | Error failure) {
            merged.closeBase();
            throw failure;
        }
        adopt(next, () -> {});
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the rules are closed");
        }
    }

    /** Frees the tables. The caller makes sure that no lookup is running or will follow. */
    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            current.closeBase();
        }
    }
}
