package io.bitcuts.dataplane.rules;

import io.bitcuts.dataplane.jvm.BuilderProcess;
import io.bitcuts.dataplane.jvm.HeapTarget;
import io.bitcuts.dataplane.jvm.ThreadPriorities;
import io.bitcuts.dataplane.state.SavedState;
import io.bitcuts.dataplane.state.StateDirectory;
import io.bitcuts.rules.check.NeighbourDiscovery;
import io.bitcuts.rules.files.DirectionReader;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.shim.HostException;
import io.bitcuts.tables.guard.GuardMemory;
import io.bitcuts.tables.live.Edit;
import io.bitcuts.tables.live.LivePolicy;
import io.bitcuts.tables.live.LiveRules;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.tables.live.SetEdit;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.text.Log;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes changes one at a time: checks the expected revision, builds, saves, and only then tells the workers. */
public final class RuleControl implements AutoCloseable {
    private final RuleSettings settings;
    private final @Nullable StateDirectory state;
    private final LiveTables tables;
    private final Log log;
    private final AtomicLong refusals = new AtomicLong();
    private final BuilderProcess builder;
    private boolean scanning;
    private boolean frozen;
    private volatile SavedState saved;
    private volatile Digest digest = new Digest(-1, "");

    private record Digest(long revision, String text) {}

    public RuleControl(RuleSettings settings, @Nullable StateDirectory state, Log log) {
        this(settings, state, null, false, log);
    }

    /**
     * @param running the rules of the dataplane that this one takes over, which count for more than saved ones
     * @param scanFirst whether to scan the rules one by one until {@link #buildTables}, which needs no build
     */
    public RuleControl(
            RuleSettings settings,
            @Nullable StateDirectory state,
            @Nullable SavedState running,
            boolean scanFirst,
            Log log) {
        scanning = scanFirst;
        this.settings = settings;
        this.state = state;
        this.log = log;
        saved = running == null
                ? FirstRules.choose(settings, state, log)
                : FirstRules.inherit(running, settings, state, log);
        HeapTarget.fit(ruleCount(saved));
        GuardMemory limits = new GuardMemory();
        builder = new BuilderProcess(Runtime.getRuntime().maxMemory(), log);
        Algorithm algorithm = settings.algorithm().equals(Algorithm.BITCUTS)
                ? new Algorithm(Algorithm.BITCUTS.name(), () -> builder)
                : settings.algorithm();
        tables = new LiveTables(
                saved.lists(),
                rules -> new LiveRules(
                        rules,
                        scanning ? Algorithm.LINEAR : algorithm,
                        scanning ? BuildOptions.DEFAULTS : settings.build(),
                        log::warn,
                        limits,
                        ThreadPriorities::buildInBackground));
    }

    /** Ends the scanning. */
    public synchronized void buildTables() {
        scanning = false;
        tables.rebuild(saved.lists());
    }

    /** From now on keeps the garbage of large builds out of this JVM. */
    public void buildInChildProcess() {
        builder.begin();
    }

    /** Starts again from the rules of the dataplane that this one takes over, which have changed meanwhile. */
    public synchronized void inherit(SavedState running) {
        SavedState next = FirstRules.inherit(running, settings, state, log);
        tables.replace(next.lists(), () -> {});
        saved = next;
        digest = new Digest(-1, "");
    }

    /** Lets a function start workers on the present policies, and from then on gives it each new pair. */
    public synchronized <T extends Consumer<Directions<LivePolicy>>> T publishTo(
            Function<Directions<LivePolicy>, T> workers) {
        return tables.publishTo(workers);
    }

    /** Writes the present rules to the state directory, if there is one. */
    public synchronized void save() {
        save(saved);
    }

    /** Makes changes wait until {@link #thaw}, and gives the revision that holds until then. */
    public synchronized long freeze() {
        frozen = true;
        return saved.revision();
    }

    public synchronized void thaw() {
        frozen = false;
        notifyAll();
    }

    private synchronized void awaitThaw() {
        try {
            while (frozen) {
                wait();
            }
        } catch (InterruptedException stopping) {
            throw new HostException("nothing was changed, as another dataplane is taking over; try again", stopping);
        }
    }

    public synchronized Change edit(Direction direction, Edit edit, ChangeOptions options) {
        requireExpected(options);
        RuleList before = saved.lists().get(direction);
        List<String> warnings = new ArrayList<>();
        RuleList next = edit.applyTo(before, warnings::add);
        String text =
                (edit.inserted() == null ? before : next).rule(edit.position()).text();
        SavedState edited = saved.edited(direction, next);
        if (mayDenyNeighbours(before, next)) {
            warnings.addAll(NeighbourDiscovery.warnings(edited.ruleSets()));
        }
        if (options.dryRun()) {
            tables.tryEdit(direction, next);
        } else {
            tables.edit(direction, edited.lists(), () -> {
                if (state != null) {
                    state.saveEdit(direction, edit, edited);
                }
            });
            saved = edited;
        }
        return change(edited, List.of(direction), text, 0, options, warnings);
    }

    /** Spares most edits a copy of all rules. */
    private static boolean mayDenyNeighbours(RuleList before, RuleList next) {
        return next.entries(Space.IPV6) != before.entries(Space.IPV6)
                && (before.entries(Space.IPV6).length == 0 || neighbourEntries(next) != neighbourEntries(before));
    }

    private static long neighbourEntries(RuleList rules) {
        return Arrays.stream(rules.entries(Space.IPV6))
                .filter(entry -> NeighbourDiscovery.concerns(entry.box()))
                .count();
    }

    /** Changes a set in every direction that tests it. */
    public synchronized Change edit(SetEdit edit, ChangeOptions options) {
        requireExpected(options);
        List<String> warnings = new ArrayList<>();
        SavedState edited = saved.edited(edit.applyTo(saved.lists(), warnings::add));
        if (!options.dryRun()) {
            if (state != null) {
                state.saveEdit(edit, edited);
            }
            tables.changeSet(edited.lists());
            saved = edited;
        }
        return change(edited, List.of(), null, 0, options, warnings);
    }

    /** Replaces the rules of one direction or of both with some that a client sent. */
    public synchronized Change load(Map<Direction, RuleSet> rules, ChangeOptions options) {
        requireExpected(options);
        SavedState next = saved.loaded(rules);
        long discarded = replace(next, options.dryRun());

        List<String> warnings = new ArrayList<>(DirectionReader.warnings(rules.values()));
        warnings.addAll(NeighbourDiscovery.warnings(next.ruleSets()));
        return change(next, rules.keySet().stream().sorted().toList(), null, discarded, options, warnings);
    }

    /** Replaces the rules with the files'. Unless {@code always}, a file that means what it meant changes nothing. */
    synchronized void loadFiles(Directions<RuleSet> files, boolean always) {
        awaitThaw();
        SavedState next = saved.following(files, always);
        if (next.revision() != saved.revision()) {
            replace(next, false);
            NeighbourDiscovery.warnings(files).forEach(log::warn);
        }
    }

    /** Returns how many live edits it overwrites. */
    @SuppressWarnings("ReferenceEquality")
    private long replace(SavedState next, boolean dryRun) {
        SavedState before = saved;
        long discarded = before.editsSinceLoad(before.replacedIn(next));
        HeapTarget.fit(Math.max(ruleCount(next), ruleCount(before)));
        if (dryRun) {
            tables.tryReplace(next.lists());
            return discarded;
        }
        tables.replace(next.lists(), () -> save(next));
        saved = next;
        for (Direction direction : next.directions().owners()) {
            RuleList list = next.lists().get(direction);
            long edits = before.directions().get(direction).editsSinceLoad();
            if (list != before.lists().get(direction)) {
                log.note("loaded " + list.name() + (next.directions().shared() ? "" : " (" + direction + ")") + ": "
                        + list.size() + " rules, revision " + next.revision()
                        + (edits == 0 ? "" : "; live edits overwritten: " + edits));
            }
        }
        return discarded;
    }

    private static int ruleCount(SavedState rules) {
        return rules.lists().distinct().stream().mapToInt(RuleList::size).sum();
    }

    private void save(SavedState rules) {
        if (state != null) {
            state.save(rules);
        }
    }

    /** The rule count is that of the first of the directions, or else of forward. */
    private Change change(
            SavedState next,
            List<Direction> directions,
            @Nullable String rule,
            long discarded,
            ChangeOptions options,
            List<String> warnings) {
        boolean survives = state != null && !options.dryRun();
        int ruleCount = next.lists()
                .get(directions.isEmpty() ? Direction.FORWARD : directions.getFirst())
                .size();
        List<String> names = next.directions().shared() || directions.isEmpty()
                ? null
                : directions.stream().map(Direction::toString).toList();
        return new Change(saved.revision(), ruleCount, rule, discarded, survives, options.dryRun(), warnings, names);
    }

    private void requireExpected(ChangeOptions options) {
        awaitThaw();
        String expected = options.expected();
        if (expected != null && !expected.equals(Long.toString(saved.revision())) && !expected.equals(digest(saved))) {
            throw new ChangeOptions.Conflict("the rules have changed: they are at revision " + saved.revision()
                    + ", and the change was meant for " + expected);
        }
    }

    public void countRefusal() {
        refusals.incrementAndGet();
    }

    // Any thread may call the rest, without waiting for a change.

    public Directions<LivePolicy> policies() {
        return tables.policies();
    }

    /** The rules as of the latest change that all workers have. */
    public SavedState current() {
        return saved;
    }

    public String digest(SavedState rules) {
        Digest known = digest;
        if (known.revision() != rules.revision()) {
            known = new Digest(rules.revision(), rules.digest());
            digest = known;
        }
        return known.text();
    }

    public long refusals() {
        return refusals.get();
    }

    public RuleSettings settings() {
        return settings;
    }

    @Override
    public void close() {
        builder.close();
        tables.close();
    }
}
