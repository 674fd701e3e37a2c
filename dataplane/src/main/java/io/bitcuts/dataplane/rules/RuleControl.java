package io.bitcuts.dataplane.rules;

import io.bitcuts.dataplane.jvm.HeapTarget;
import io.bitcuts.dataplane.jvm.ThreadPriorities;
import io.bitcuts.dataplane.state.SavedRules;
import io.bitcuts.dataplane.state.StateDirectory;
import io.bitcuts.rules.model.RuleDigest;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.tables.live.Edit;
import io.bitcuts.tables.live.LivePolicy;
import io.bitcuts.tables.live.LiveRules;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.text.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes changes one at a time: checks the client's terms, builds, saves, and only then tells the workers. */
public final class RuleControl implements AutoCloseable {
    private final RuleSettings settings;
    private final @Nullable StateDirectory state;
    private final LiveRules live;
    private final Log log;
    private final AtomicLong refusals = new AtomicLong();
    private volatile SavedRules saved;
    private volatile Digest digest = new Digest(-1, "");

    private record Digest(long revision, String text) {}

    public RuleControl(RuleSettings settings, @Nullable StateDirectory state, Log log) {
        this.settings = settings;
        this.state = state;
        this.log = log;
        saved = FirstRules.choose(settings, state, log);
        HeapTarget.fit(saved.rules().size());
        live = new LiveRules(
                saved.rules(), settings.algorithm(), settings.build(), log::warn, ThreadPriorities::buildInBackground);
    }

    /** Saves the first rules, and from now on gives each new policy to the workers. */
    public synchronized void begin(Consumer<LivePolicy> workers) {
        save(saved);
        live.publishTo(workers);
    }

    public synchronized Change edit(Edit edit, ChangeOptions terms) {
        RuleList before = meeting(terms);
        List<String> warnings = new ArrayList<>();
        RuleList next = edit.applyTo(before, warnings::add);
        String text =
                (edit.inserted() == null ? before : next).rule(edit.position()).text();
        if (terms.dryRun()) {
            live.tryEdit(next);
        } else {
            SavedRules edited = saved.edited(next);
            live.edit(next, () -> {
                if (state != null) {
                    state.saveEdit(edit, edited);
                }
            });
            saved = edited;
        }
        return change(next, text, 0, terms, warnings);
    }

    /** Replaces all rules with some that a client sent. */
    public synchronized Change load(RuleSet rules, ChangeOptions terms) {
        return replace(settings.withDefaultAction(rules), saved.fileDigest(), terms);
    }

    /** Replaces all rules with the file's. Unless {@code always}, a file that means what it meant changes nothing. */
    synchronized void loadFile(RuleSet rules, boolean always) {
        String fileDigest = RuleDigest.of(rules);
        if (always || !fileDigest.equals(saved.fileDigest())) {
            replace(rules, fileDigest, ChangeOptions.UNCONDITIONAL);
        }
    }

    private Change replace(RuleSet rules, String fileDigest, ChangeOptions terms) {
        RuleList next = meeting(terms).replacedBy(rules);
        long discarded = saved.editsSinceLoad();
        HeapTarget.fit(Math.max(next.size(), live.rules().size()));
        if (terms.dryRun()) {
            live.tryReplace(next);
        } else {
            SavedRules loaded = new SavedRules(next, fileDigest, 0);
            live.replace(next, () -> save(loaded));
            saved = loaded;
            log.note("loaded " + rules.name() + ": " + next.size() + " rules, revision " + next.revision()
                    + (discarded == 0 ? "" : "; live edits overwritten: " + discarded));
        }
        return change(next, null, discarded, terms, rules.warnings());
    }

    private void save(SavedRules rules) {
        if (state != null) {
            state.save(rules);
        }
    }

    private Change change(
            RuleList next, @Nullable String rule, long discarded, ChangeOptions terms, List<String> warnings) {
        boolean survives = state != null && !terms.dryRun();
        return new Change(live.rules().revision(), next.size(), rule, discarded, survives, terms.dryRun(), warnings);
    }

    private RuleList meeting(ChangeOptions terms) {
        RuleList rules = live.rules();
        String expected = terms.expected();
        if (expected != null && !expected.equals(Long.toString(rules.revision())) && !expected.equals(digest(rules))) {
            throw new ChangeOptions.Overtaken("the rules have changed: they are at revision " + rules.revision()
                    + ", and the change was meant for " + expected);
        }
        return rules;
    }

    public void countRefusal() {
        refusals.incrementAndGet();
    }

    // Any thread may call the rest, without waiting for a change.

    public LivePolicy policy() {
        return live.policy();
    }

    public String digest(RuleList rules) {
        Digest known = digest;
        if (known.revision() != rules.revision()) {
            known = new Digest(rules.revision(), RuleDigest.of(rules.toRuleSet()));
            digest = known;
        }
        return known.text();
    }

    public long editsSinceLoad() {
        return saved.editsSinceLoad();
    }

    public long refusals() {
        return refusals.get();
    }

    public RuleSettings settings() {
        return settings;
    }

    @Override
    public void close() {
        live.close();
    }
}
