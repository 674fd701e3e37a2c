package io.bitcuts.rules.check;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.format.ChainFlow.Passage;
import io.bitcuts.rules.guard.Guard;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the rules that no packet reaches. A rule for whole packets is judged on whole packets. */
public final class RuleCheck {
    /** The most covering rules that a finding names. */
    private static final int MAX_NAMED = 1000;

    /** {@code inForce} leaves out those of other chains and tables, and those that the user's facts rule out. */
    public record Result(Set<Integer> inForce, List<DeadRule> findings) {
        public int checkedRules() {
            return inForce.size();
        }

        /** What holds in all of some readings of the same rules. */
        public static Result ofAll(List<Result> readings) {
            Map<Integer, DeadRule> dead = new TreeMap<>();
            Set<Integer> inForce = new HashSet<>();
            Set<Integer> reached = new HashSet<>();
            for (Result reading : readings) {
                Set<Integer> alive = new HashSet<>(reading.inForce);
                for (DeadRule finding : reading.findings) {
                    alive.remove(finding.rule());
                    dead.putIfAbsent(finding.rule(), finding);
                }
                inForce.addAll(reading.inForce);
                reached.addAll(alive);
            }
            dead.keySet().removeAll(reached);
            return new Result(inForce, List.copyOf(dead.values()));
        }

        /** Without the findings on rules that do match in another reading of the same rules. */
        Result unlessReachedIn(Result other) {
            Set<Integer> dead = other.findings.stream().map(DeadRule::rule).collect(Collectors.toSet());
            return new Result(
                    inForce,
                    findings.stream()
                            .filter(finding -> dead.contains(finding.rule()) || !other.inForce.contains(finding.rule()))
                            .toList());
        }
    }

    /** One way in which packets would come to a rule. */
    private record Approach(Passage passage, @Nullable Guard guard) {}

    private final RuleSet rules;
    private final ChainFlow flow;
    private final Map<Space, Reach> reaches = new EnumMap<>(Space.class);
    private final BitSet checked = new BitSet();
    private final BitSet forWholePackets = new BitSet();
    private final BitSet reached = new BitSet();
    private final BitSet reachedByFragments = new BitSet();
    private final Map<Integer, List<Approach>> blocked = new HashMap<>();
    private final Map<Integer, Action> actions = new HashMap<>();

    private RuleCheck(RuleSet rules, ChainFlow flow) {
        this.rules = rules;
        this.flow = flow;
    }

    public static Result run(RuleSet rules, ChainFlow flow) {
        return new RuleCheck(rules, flow).run();
    }

    /** A rule that both directions share is reported only if neither reaches it. */
    public static Directions<Result> run(Directions<RuleSet> rules, Directions<ChainFlow> flows) {
        Result forward = run(rules.forward(), flows.forward());
        if (rules.shared()) {
            return Directions.both(forward);
        }
        Result reverse = run(rules.reverse(), flows.reverse());
        return rules.forward().name().equals(rules.reverse().name())
                        && rules.forward().rules().equals(rules.reverse().rules())
                ? Directions.of(forward.unlessReachedIn(reverse), reverse.unlessReachedIn(forward))
                : Directions.of(forward, reverse);
    }

    private Result run() {
        flow.exitsBefore().keySet().forEach(checked::set);
        // Whole packets come first among the spaces, so fragments are followed only for the rules left over.
        for (Space space : Space.values()) {
            List<Entry> entries = rules.entries(space);
            for (int at = 0; at < entries.size(); at++) {
                Entry entry = entries.get(at);
                int position = at;
                follow(
                        new Approach(new Passage(space, at, entry.box(), entry.rule()), entry.guard()),
                        entry.guard() != null && entry.guard().neverHolds() ? null : entry.action(),
                        () -> reach(space).isReached(position));
            }
            for (Passage passage : flow.passages()) {
                if (passage.space() == space) {
                    follow(
                            new Approach(passage, null),
                            null,
                            () -> reach(space).getsPast(passage.box(), null, passage.entriesBefore()));
                }
            }
        }
        List<DeadRule> findings = checked.stream()
                .filter(rule -> !reached.get(rule))
                .mapToObj(this::finding)
                .toList();
        return new Result(checked.stream().boxed().collect(Collectors.toSet()), findings);
    }

    private Reach reach(Space space) {
        return reaches.computeIfAbsent(space, _ -> new Reach(rules, space));
    }

    private void follow(Approach approach, @Nullable Action action, BooleanSupplier arrives) {
        Passage passage = approach.passage();
        int rule = passage.rule();
        boolean whole = !passage.space().isLaterFragment();
        if (rule == Verdict.NO_RULE || reached.get(rule)) {
            return;
        }
        checked.set(rule);
        if (whole) {
            forWholePackets.set(rule);
        }
        boolean counts = whole || !forWholePackets.get(rule);
        try {
            if (arrives.getAsBoolean()) {
                (counts ? reached : reachedByFragments).set(rule);
            } else if (counts) {
                blocked.computeIfAbsent(rule, _ -> new ArrayList<>()).add(approach);
                if (action != null) {
                    actions.put(rule, action);
                }
            }
        } catch (Coverage.TooHard _) {
            throw tooHard(rule);
        }
    }

    private DeadRule finding(int rule) {
        Action action = actions.get(rule);
        Takers takers = new Takers(action);
        try {
            for (Approach approach : blocked.getOrDefault(rule, List.of())) {
                Passage passage = approach.passage();
                reach(passage.space())
                        .forEachTaker(
                                passage.box(), approach.guard(), passage.entriesBefore(), takers::wants, takers::add);
            }
        } catch (Coverage.TooHard _) {
            throw tooHard(rule);
        }
        return new DeadRule(
                rule,
                action,
                List.copyOf(takers.named),
                takers.more,
                List.copyOf(takers.differing),
                flow.exitsBefore().getOrDefault(rule, List.of()),
                reachedByFragments.get(rule));
    }

    private InputException tooHard(int rule) {
        return new InputException(rules.name() + ":" + rules.rule(rule).line()
                + ": earlier rules overlap this one in too many ways to tell whether it can match");
    }

    /** The rules that take one rule's packets. Once enough are named, only a first differing action is of interest. */
    private static final class Takers {
        final SortedSet<Integer> named = new TreeSet<>();
        final SortedSet<Integer> differing = new TreeSet<>();
        private final @Nullable Action own;
        boolean more;

        Takers(@Nullable Action own) {
            this.own = own;
        }

        boolean wants(Entry entry) {
            return entry.rule() != Verdict.NO_RULE && !named.contains(entry.rule()) && (!more || isNews(entry));
        }

        void add(Entry entry) {
            if (named.size() >= MAX_NAMED && !isNews(entry)) {
                more = true;
                return;
            }
            named.add(entry.rule());
            if (differs(entry)) {
                differing.add(entry.rule());
            }
        }

        private boolean isNews(Entry entry) {
            return differing.isEmpty() && differs(entry);
        }

        private boolean differs(Entry entry) {
            return own != null && !own.equals(entry.action());
        }
    }
}
