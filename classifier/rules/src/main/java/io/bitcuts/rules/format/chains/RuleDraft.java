package io.bitcuts.rules.format.chains;

import io.bitcuts.rules.format.chains.ChainRule.Target;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Condition.Span;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A rule being read, one condition after another. The kernel runs them in that order, so a limit spends its token even
 * on a packet that a later test of the port turns away. Such a rule becomes a block, with the later tests inside.
 */
public final class RuleDraft {
    public final Facts facts;

    private final int number;
    private final Place place;
    private final List<Conditions> outer = new ArrayList<>(0);
    private Conditions match;
    private boolean hasEffect;

    public RuleDraft(int number, Place place, Facts facts) {
        this.number = number;
        this.place = place;
        this.facts = facts;
        this.match = new Conditions(facts.family());
    }

    public Family family() {
        return facts.family();
    }

    /** Takes the next condition on the key. */
    public Conditions key() {
        if (hasEffect) {
            outer.add(match);
            match = new Conditions(family());
            hasEffect = false;
        }
        return match;
    }

    /** False once no packet can get this far, so that the rest need not be read. */
    public boolean applies() {
        return match.applies && outer.stream().allMatch(each -> each.applies);
    }

    /** Adds a step to the guard. */
    public void test(Condition written, boolean negated) {
        Condition condition = facts.routed() ? beforeRouting(written) : written;
        note(condition);
        match.steps = Conditions.plus(match.steps, negated ? Condition.not(condition) : condition);
    }

    private Condition beforeRouting(Condition condition) {
        if (condition instanceof Condition.Not not) {
            return new Condition.Not(
                    not.conditions().stream().map(this::beforeRouting).toList());
        }
        if (condition instanceof Condition.Within(Field field, long mask, List<Span> spans) && field == Field.TTL) {
            assume("FORWARD sees a TTL as a router does, one lower than it is on the wire");
            return new Condition.Within(
                    field,
                    -1,
                    (mask & 0xFF) == 0xFF
                            ? spans.stream()
                                    .map(span -> new Span(span.low() == 0 ? 0 : span.low() + 1, span.high() + 1))
                                    .toList()
                            : LongStream.range(0, 0xFF)
                                    .filter(ttl -> spans.stream()
                                            .anyMatch(
                                                    span -> span.low() <= (ttl & mask) && (ttl & mask) <= span.high()))
                                    .mapToObj(ttl -> new Span(ttl + 1, ttl + 1))
                                    .toList());
        }
        return condition;
    }

    private void note(Condition condition) {
        if (condition instanceof Condition.Not not) {
            not.conditions().forEach(this::note);
        }
        Variable tested = Variable.testedBy(condition);
        if (tested != null) {
            tests(tested);
        }
        Variable changed = Variable.changedBy(condition);
        if (changed != null) {
            match.changed = Conditions.plus(match.changed, changed);
        }
        hasEffect |= changed != null
                || condition instanceof Condition.UnderRate
                || condition instanceof Condition.ConnectionsAbove;
    }

    /** As {@link #test}, for a count that other rules may share, and that so runs even if this one decides nothing. */
    public void testShared(Condition condition, boolean negated) {
        test(condition, negated);
        match.changed = Conditions.plus(match.changed, Variable.ANYTHING);
    }

    public void perform(Condition effect) {
        test(effect, false);
    }

    public void tests(Variable variable) {
        match.tested = Conditions.plus(match.tested, variable);
    }

    /** Notes an effect that is not reproduced. The rule is refused if a verdict could depend on it. */
    public void changes(Variable variable) {
        match.unreproduced = Conditions.plus(match.unreproduced, variable);
        hasEffect = true;
    }

    /** The rule is refused if it could change a verdict. */
    public void refuse(String cause) {
        match.refusals = Conditions.plus(match.refusals, cause);
    }

    public void warn(String warning) {
        match.warnings = Conditions.plus(match.warnings, warning);
    }

    /** A warning that is given only if the rule could change a verdict. */
    void assume(String reading) {
        match.readings = Conditions.plus(match.readings, reading);
    }

    /** A name for a count of this rule's own, which is the same in each direction and IP version. */
    public String ownName(List<String> words, int position) {
        return "rule-%d-%d-%08x"
                .formatted(
                        number,
                        position,
                        words.stream().map(Tokens::lower).toList().hashCode());
    }

    public ChainRule finish(Target target, @Nullable Chain callee) {
        ChainRule rule = new ChainRule(number, place, match, target, callee);
        for (Conditions enclosing : outer.reversed()) {
            rule = new ChainRule(number, place, enclosing, Target.BLOCK, Chain.of(List.of(rule)));
        }
        return rule;
    }

    /** Adds the headers that the rule matches, unless it tests more than boxes can say. */
    public boolean addPlainBoxesTo(List<Box> boxes) {
        Space space = Space.whole(family());
        boolean plain = outer.isEmpty()
                && match.steps.isEmpty()
                && match.refusals.isEmpty()
                && match.tested.isEmpty()
                && match.holes(space).isEmpty();
        if (plain && match.applies) {
            boxes.addAll(match.narrow(space, List.of(Box.all(family()))));
        }
        return plain;
    }

    /** A rule of the same number and place, with no conditions yet. */
    public RuleDraft blank() {
        return new RuleDraft(number, place, facts);
    }

    /** Ends the rule in several ways, of which a packet matches at most one. {@code ending} finishes a draft. */
    public <T> List<ChainRule> branch(List<T> ways, BiFunction<RuleDraft, T, List<ChainRule>> ending) {
        boolean inBlock = hasEffect || !outer.isEmpty();
        List<ChainRule> rules = new ArrayList<>();
        for (T way : ways) {
            RuleDraft draft = blank();
            draft.match = inBlock ? draft.match : match.copy();
            rules.addAll(ending.apply(draft, way));
        }
        return inBlock || rules.isEmpty() ? List.of(finish(Target.BLOCK, Chain.of(rules))) : rules;
    }
}
