package io.bitcuts.dataplane.rules;

import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.tables.live.LivePolicy;
import io.bitcuts.tables.live.LiveRules;
import io.bitcuts.tables.live.RuleList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The tables of both directions, which the workers always get as a pair. Directions that have one list have one set of
 * tables. Callers make one change at a time.
 */
@SuppressWarnings("ReferenceEquality") // It is the memory that counts.
final class LiveTables implements AutoCloseable {
    private final Function<RuleList, LiveRules> builder;

    /** Orders a load against the merges that each direction publishes from a thread of its own. */
    private final Object publishLock = new Object();

    private Consumer<Directions<LivePolicy>> workers = _ -> {};
    private volatile Directions<LiveRules> live;
    private volatile Directions<LivePolicy> policies;

    LiveTables(Directions<RuleList> first, Function<RuleList, LiveRules> builder) {
        this.builder = builder;
        live = build(first, List.of());
        policies = live.map(LiveRules::policy);
    }

    /** Names who gets each new pair. It must return only once nobody uses the pair before. */
    <T extends Consumer<Directions<LivePolicy>>> T publishTo(Function<Directions<LivePolicy>, T> starter) {
        synchronized (publishLock) {
            T started = starter.apply(policies);
            workers = started;
            return started;
        }
    }

    Directions<LivePolicy> policies() {
        return policies;
    }

    /** {@code commit} runs once the change is known to fit and before it takes effect, and may refuse it by throwing. */
    void edit(Direction direction, Directions<RuleList> next, Runnable commit) {
        if (live.identical() && !next.identical()) {
            replace(next, commit);
        } else {
            live.get(direction).edit(next.get(direction), commit);
        }
    }

    /** For lists that differ from the running ones in a set alone, which always fits. */
    void changeSet(Directions<RuleList> next) {
        for (Direction direction : Direction.values()) {
            if (live.get(direction).rules() != next.get(direction)) {
                live.get(direction).changeSets(next.get(direction));
            }
        }
    }

    void tryEdit(Direction direction, RuleList next) {
        live.get(direction).tryEdit(next);
    }

    /** Builds the lists that are new, commits, and then changes both directions in one step. */
    void replace(Directions<RuleList> lists, Runnable commit) {
        replace(lists, live.distinct(), commit);
    }

    /** Builds even the lists that are running. */
    void rebuild(Directions<RuleList> lists) {
        replace(lists, List.of(), () -> {});
    }

    private void replace(Directions<RuleList> lists, List<LiveRules> reusable, Runnable commit) {
        Directions<LiveRules> old = live;
        Directions<LiveRules> next = build(lists, reusable);
        try {
            commit.run();
        } catch (RuntimeException | Error refusal) {
            closeExcept(next.distinct(), old.distinct());
            throw refusal;
        }
        // Should publishing fail, someone may be using either pair, so neither is freed.
        synchronized (publishLock) {
            publish(next.map(this::lastPublished));
            live = next;
        }
        closeExcept(old.distinct(), next.distinct());
    }

    void tryReplace(Directions<RuleList> lists) {
        closeExcept(build(lists, live.distinct()).distinct(), live.distinct());
    }

    private Directions<LiveRules> build(Directions<RuleList> lists, List<LiveRules> running) {
        List<LiveRules> built = new ArrayList<>();
        try {
            return lists.map(list -> running.stream()
                    .filter(rules -> rules.rules() == list)
                    .findAny()
                    .orElseGet(() -> {
                        LiveRules rules = builder.apply(list);
                        built.add(rules);
                        rules.publishTo(policy -> publish(rules, policy));
                        return rules;
                    }));
        } catch (RuntimeException | Error failure) {
            built.forEach(LiveRules::close);
            throw failure;
        }
    }

    /** A merge that has just published may not have updated {@link LiveRules#policy} yet. */
    private LivePolicy lastPublished(LiveRules rules) {
        return rules == live.forward()
                ? policies.forward()
                : rules == live.reverse() ? policies.reverse() : rules.policy();
    }

    /** A late merge of rules that a load has replaced changes nothing here. */
    private void publish(LiveRules source, LivePolicy policy) {
        synchronized (publishLock) {
            publish(live.map(rules -> rules == source ? policy : lastPublished(rules)));
        }
    }

    private void publish(Directions<LivePolicy> next) {
        workers.accept(next);
        policies = next;
    }

    private static void closeExcept(List<LiveRules> all, List<LiveRules> kept) {
        all.stream().filter(rules -> !kept.contains(rules)).forEach(LiveRules::close);
    }

    @Override
    public void close() {
        live.distinct().forEach(LiveRules::close);
    }
}
