package io.bitcuts.rules.format.chains;

import io.bitcuts.rules.format.chains.ChainRule.Target;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Limits;
import io.bitcuts.rules.text.Messages;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The rules in force under one base chain: those that it can reach and that the facts leave true. */
final class Program {
    /**
     * A rule with its callee.
     *
     * @param guard without the effects that nothing tests
     * @param deciders how many rules that decide, or have an effect that matters, it stands for
     */
    record Linked(
            ChainRule rule, List<Condition> guard, @Nullable Body callee, double deciders) {}

    /**
     * A chain's rules in force.
     *
     * @param decidersFrom for each position and the end, how many deciding rules follow, with those of called chains
     * @param restricts false if it only ever accepts or returns
     */
    record Body(List<Linked> rules, double[] decidersFrom, boolean restricts) {
        static Body of(List<Linked> rules, boolean restricts) {
            double[] decidersFrom = new double[rules.size() + 1];
            for (int at = rules.size() - 1; at >= 0; at--) {
                decidersFrom[at] = decidersFrom[at + 1] + rules.get(at).deciders();
            }
            return new Body(rules, decidersFrom, restricts);
        }

        double deciders() {
            return decidersFrom[0];
        }

        /** Whether the rule at a position can change a verdict. */
        boolean matters(int at) {
            return rules.get(at).deciders() > 0 || (rules.get(at).rule().leavesChain() && decidersFrom[at + 1] > 0);
        }
    }

    private final Chain start;
    private final boolean alwaysRuns;
    private final Facts facts;
    private final Messages messages;
    private final Map<Chain, List<ChainRule>> read = new HashMap<>();
    private final Map<Chain, Body> bodies = new LinkedHashMap<>();
    private final Set<Chain> beingLinked = new HashSet<>();
    private final Set<Variable> live = new HashSet<>(Set.of(Variable.ANYTHING));
    private final List<ChainRule> translated = new ArrayList<>();

    /** {@code alwaysRuns} is false for a chain that is left out if it passes every packet. */
    Program(Chain start, Facts facts, boolean alwaysRuns, Messages messages) {
        this.alwaysRuns = alwaysRuns;
        this.start = start;
        this.facts = facts;
        this.messages = messages;
    }

    /** Takes what later chains test, and adds to it what this one does. */
    void link(Set<Variable> tested) {
        if (!live.addAll(tested) && !bodies.isEmpty()) {
            tested.addAll(live);
            return;
        }
        do {
            bodies.clear();
            link(start, false);
        } while ((alwaysRuns || body().restricts()) && noteTests());
        tested.addAll(live);
    }

    private boolean noteTests() {
        boolean more = false;
        for (Body body : bodies.values()) {
            for (int at = 0; at < body.rules().size(); at++) {
                more |= body.matters(at)
                        && live.addAll(body.rules().get(at).rule().match().tested);
            }
        }
        return more;
    }

    Body body() {
        return Objects.requireNonNull(bodies.get(start));
    }

    Collection<Body> bodies() {
        return bodies.values();
    }

    /** The rules, in force or not, that ask whether an address was translated. */
    List<ChainRule> testsOfTranslation() {
        return translated;
    }

    private Body link(Chain chain, boolean block) {
        Body known = bodies.get(chain);
        if (known != null) {
            return known;
        }
        if (!beingLinked.add(chain)) {
            throw messages.fatal("chain " + Tokens.quote(chain.name) + " leads back to itself");
        }
        if (beingLinked.size() > Limits.MAX_CHAIN_DEPTH) {
            throw messages.fatal("chains are nested deeper than the limit of " + Limits.MAX_CHAIN_DEPTH);
        }
        List<Linked> rules = new ArrayList<>();
        boolean restricts = false;
        for (ChainRule rule : read.computeIfAbsent(chain, _ -> inForce(chain, block))) {
            Body callee = rule.callee() == null ? null : link(rule.callee(), rule.target() == Target.BLOCK);
            boolean acts =
                    rule.target() == Target.DROP || anyLive(rule.match().changed) || anyLive(rule.match().unreproduced);
            // What follows a block is not known here, so a RETURN from one always counts.
            boolean counts = acts || rule.target() == Target.ACCEPT || (block && rule.leavesChain());
            rules.add(new Linked(
                    rule, guardOf(rule), callee, (counts ? 1 : 0) + (callee == null ? 0 : callee.deciders())));
            restricts |= acts || (callee != null && callee.restricts());
        }
        beingLinked.remove(chain);
        Body body = Body.of(rules, restricts);
        bodies.put(chain, body);
        return body;
    }

    private List<ChainRule> inForce(Chain chain, boolean block) {
        List<ChainRule> rules = new ArrayList<>();
        for (ChainRule rule : chain.read(facts)) {
            if (rule.match().testsTranslation) {
                translated.add(rule);
            }
            if (rule.match().applies) {
                boolean conditional = block || !rule.match().steps.isEmpty();
                rules.add(rule.target() == Target.GOTO && conditional ? asJumpAndReturn(rule) : rule);
            }
        }
        return rules;
    }

    private ChainRule asJumpAndReturn(ChainRule rule) {
        Conditions always = new Conditions(facts.family());
        Chain both = Chain.of(List.of(
                new ChainRule(rule.number(), rule.place(), always, Target.JUMP, rule.callee()),
                new ChainRule(rule.number(), rule.place(), always, Target.RETURN, null)));
        return new ChainRule(rule.number(), rule.place(), rule.match(), Target.BLOCK, both);
    }

    private boolean anyLive(List<Variable> variables) {
        return !variables.isEmpty() && !Collections.disjoint(live, variables);
    }

    private List<Condition> guardOf(ChainRule rule) {
        return rule.match().changed.isEmpty()
                ? rule.match().steps
                : rule.match().steps.stream()
                        .filter(step -> Variable.changedBy(step) == null || live.contains(Variable.changedBy(step)))
                        .toList();
    }

    /** Gives each rule's warnings, and its refusals wherever it could change a verdict. */
    void report(BiConsumer<Place, String> refusals, BiConsumer<Place, String> warnings) {
        for (Body body : bodies.values()) {
            for (int at = 0; at < body.rules().size(); at++) {
                ChainRule rule = body.rules().get(at).rule();
                rule.match().warnings.forEach(warning -> warnings.accept(rule.place(), warning));
                if (!body.matters(at)) {
                    continue;
                }
                rule.match().readings.forEach(reading -> warnings.accept(rule.place(), reading));
                List<String> causes = new ArrayList<>(rule.match().refusals);
                rule.match().unreproduced.stream()
                        .filter(live::contains)
                        .forEach(variable -> causes.add("the rule changes " + variable.name()
                                + " in a way that is not reproduced, and verdicts can depend on it"));
                if (!causes.isEmpty()) {
                    refusals.accept(rule.place(), String.join("; also ", new LinkedHashSet<>(causes)));
                }
            }
        }
    }
}
