package io.bitcuts.rules.format.chains;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.format.chains.ChainRule.Target;
import io.bitcuts.rules.format.chains.Program.Body;
import io.bitcuts.rules.format.chains.Program.Linked;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.ConnectionState;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.guard.Guard;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.text.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns chains into one first-match list, by following sets of headers through them.
 *
 * <p>Some headers must miss rules that they would otherwise match: those that RETURN, and those that fail a negation.
 * Either they are cut out of the set that goes on, which splits it into pieces, or they are first followed to their
 * end, which copies the rules on their way. Each method explodes on files that suit the other, so each such place
 * takes the cheaper. Where a guard chooses the way, an entry notes the choice in a flag, which later entries test.
 */
final class Flattener {
    /** Where a packet goes on, where it goes when that chain ends, and how many deciding rules lie that way. */
    private record Way(
            Body body,
            int position,
            Frame frame,
            double deciders,
            @Nullable Way next) {}

    /** Cutting keeps entries in rule order, so it is preferred while it makes no more entries than this. */
    private static final int FREE_ENTRIES = 512;

    private static final int MAX_NESTING = 500;
    private static final long MAX_STEPS = 200_000_000;
    /** Visiting a rule, or making a box, costs about as much as testing this many boxes. */
    private static final int STEPS_PER_BOX = 8;

    private final Space space;
    private final Action policy;
    private final RuleCollector rules;
    private final @Nullable ChainFlow flow;
    private final Map<Frame, Way> nextBaseChain = new HashMap<>();
    private long steps;
    private int nesting;
    private int flags;

    /** {@code policy} is the last base chain's. The others end in rules that stand for theirs. */
    Flattener(Space space, Action policy, RuleCollector rules, @Nullable ChainFlow flow) {
        this.space = space;
        this.policy = policy;
        this.rules = rules;
        this.flow = flow;
    }

    void flatten(List<Body> baseChains) {
        Way way = null;
        for (Body body : baseChains.reversed()) {
            Frame frame = new Frame();
            if (way != null) {
                nextBaseChain.put(frame, way);
            }
            way = new Way(body, 0, frame, body.deciders() + deciders(way), way);
        }
        follow(way, List.of(Box.all(space.family())));
    }

    private void follow(@Nullable Way way, List<Box> headers) {
        for (Way next = way; next != null; next = next.next()) {
            walk(next.body(), next.position(), next.frame(), headers, next.next());
        }
    }

    private void walk(Body body, int from, Frame frame, List<Box> entering, @Nullable Way caller) {
        if (++nesting > MAX_NESTING) {
            throw tooIntricate();
        }
        List<Box> headers = entering;
        for (int at = from; at < body.rules().size() && !headers.isEmpty(); at++) {
            Linked linked = body.rules().get(at);
            double decidersLeft = body.decidersFrom()[at + 1];
            Way onward = new Way(body, at + 1, frame, decidersLeft + deciders(caller), caller);
            List<Box> matching = matching(linked, headers, onward);
            // An exit with a condition that we cannot honour is let through only where no later rule decides.
            if (!matching.isEmpty()
                    && run(linked, matching, onward)
                    && linked.rule().match().refusals.isEmpty()) {
                headers = divert(headers, matching, matching, decidersLeft, caller);
            }
        }
        nesting--;
    }

    /** Adds a rule's entries, and says whether its headers have yet to be taken out of the chain. */
    private boolean run(Linked linked, List<Box> matching, Way onward) {
        ChainRule rule = linked.rule();
        Frame frame = onward.frame();
        if (rule.target() == Target.DROP
                || (rule.target() == Target.ACCEPT && !nextBaseChain.containsKey(frame.base))) {
            Action action = rule.target() == Target.ACCEPT ? Action.PERMIT : Action.DENY;
            emit(matching, rule.number(), action, Guard.of(frame.guard(linked.guard())));
            return false;
        }
        if (flow != null) {
            flow.passed(space, rules.entryCount(space), matching, rule.number());
        }
        if (rule.target() == Target.ACCEPT || rule.target() == Target.RETURN) {
            return leave(linked, matching, onward);
        }
        Body callee = linked.callee();
        List<Condition> entered = linked.guard();
        if (callee == null || callee.deciders() == 0) {
            if (linked.deciders() > 0) {
                goOn(matching, rule, frame.guard(entered));
            }
        } else if (!entered.stream().allMatch(Flattener::staysTrue)) {
            int flag = newFlag();
            goOn(matching, rule, frame.guard(Conditions.plus(entered, new Condition.SetFlag(flag, true))));
            entered = List.of(new Condition.HasFlag(flag));
        }
        if (callee != null && (flow != null || callee.deciders() > 0)) {
            Frame call = new Frame(frame, entered, rule.target() == Target.BLOCK);
            walk(callee, 0, call, matching, rule.target() == Target.GOTO ? onward.next() : onward);
        }
        return rule.target() == Target.GOTO;
    }

    /**
     * Whether a callee's entries can each test a jump's condition again. A state can turn into UNTRACKED, but only
     * before the tracker has run, where a rule cannot tell NEW from ESTABLISHED.
     */
    private static boolean staysTrue(Condition condition) {
        return switch (condition) {
            case Condition.Not not -> not.conditions().stream().allMatch(Flattener::staysTrue);
            case Condition.Within within
            when within.field() == Field.STATE ->
                within.spans().size() < 4 && !within.equals(Condition.inState(Set.of(ConnectionState.UNTRACKED)));
            case Condition.Within within -> within.field() != Field.MARK;
            default -> false;
        };
    }

    /** A RETURN, or an ACCEPT that hands the packet to the next base chain. */
    private boolean leave(Linked linked, List<Box> matching, Way onward) {
        ChainRule rule = linked.rule();
        Frame frame = onward.frame();
        Frame left = rule.target() == Target.ACCEPT ? frame.base : frame.chain;
        if (left == frame && linked.guard().isEmpty()) {
            return true;
        }
        Way after = rule.target() == Target.ACCEPT ? nextBaseChain.get(left) : onward.next();
        boolean skipsRules = onward.deciders() > deciders(after) || (rule.target() == Target.RETURN && left != frame);
        List<Condition> guard = frame.guard(linked.guard());
        if (!skipsRules) {
            if (!rule.match().changed.isEmpty() && rule.match().refusals.isEmpty()) {
                goOn(matching, rule, guard);
            }
        } else if (rule.target() == Target.ACCEPT
                && guard.isEmpty()
                && matching.size() * (deciders(after) + 1) <= FREE_ENTRIES) {
            finish(matching, after);
        } else {
            goOn(matching, rule, Conditions.plus(guard, left.leave(this::newFlag)));
        }
        return false;
    }

    private int newFlag() {
        if (flags == Condition.SetFlag.MAX_FLAGS) {
            throw rules.messages()
                    .fatal("jumps and returns with further conditions multiply past the limit of " + flags);
        }
        return flags++;
    }

    /** The headers that match, and perhaps others for which entries are already complete. */
    private List<Box> matching(Linked linked, List<Box> headers, Way onward) {
        ChainRule rule = linked.rule();
        spend(STEPS_PER_BOX + headers.size());
        if (linked.deciders() == 0 && !rule.leavesChain() && flow == null) {
            return List.of();
        }
        List<Box> matching = withinLimit(rule, () -> rule.match().narrow(space, headers));
        if (!matching.isEmpty()) {
            double weight = linked.deciders() + (rule.leavesChain() ? onward.deciders() : 0);
            for (List<Box> holes : rule.match().holes(space)) {
                List<Box> candidates = matching;
                List<Box> failing = withinLimit(rule, () -> Boxes.and(candidates, holes));
                matching = divert(matching, holes, failing, Math.max(1, weight), onward);
            }
        }
        return matching;
    }

    /**
     * Sends some headers another way, and gives the set to go on with.
     *
     * @param diverted the headers in the holes
     * @param decidersAhead how many deciding rules that set will meet and the diverted headers must miss
     */
    private List<Box> divert(
            List<Box> headers, List<Box> holes, List<Box> diverted, double decidersAhead, @Nullable Way way) {
        double copies = diverted.size() * (deciders(way) + 1);
        double weight = Math.max(1, decidersAhead);
        double maxPieces = Math.max(FREE_ENTRIES / weight, headers.size() + copies / weight);
        List<Box> rest = without(headers, holes, Math.min(maxPieces, Limits.MAX_ENTRIES_PER_RULE));
        if (rest != null) {
            return rest;
        }
        if (decidersAhead > 0) {
            finish(diverted, way);
        }
        return headers;
    }

    private void finish(List<Box> headers, @Nullable Way way) {
        follow(way, headers);
        emit(headers, Verdict.NO_RULE, policy, null);
    }

    /** Null if that takes more than {@code maxPieces}. */
    private @Nullable List<Box> without(List<Box> headers, List<Box> holes, double maxPieces) {
        List<Box> left = headers;
        for (Box hole : holes) {
            List<Box> pieces = new ArrayList<>();
            for (Box box : left) {
                Boxes.addRemainder(box, hole, pieces);
                if (pieces.size() > maxPieces) {
                    return null;
                }
            }
            spend(pieces.size());
            left = pieces;
        }
        return left;
    }

    private List<Box> withinLimit(ChainRule rule, Supplier<List<Box>> expansion) {
        List<Box> boxes;
        try {
            boxes = expansion.get();
        } catch (InputException tooLarge) {
            throw rules.messages().fatal(rule.place().line(), rule.place().say(String.valueOf(tooLarge.getMessage())));
        }
        spend((long) STEPS_PER_BOX * boxes.size());
        return boxes;
    }

    private void spend(long count) {
        steps += count;
        if (steps > MAX_STEPS) {
            throw tooIntricate();
        }
    }

    private InputException tooIntricate() {
        return rules.messages().fatal("jumps and negations multiply past the limit of what can be flattened");
    }

    private static double deciders(@Nullable Way way) {
        return way == null ? 0 : way.deciders();
    }

    private void goOn(List<Box> boxes, ChainRule rule, List<Condition> conditions) {
        emit(boxes, rule.number(), Action.DENY, Guard.goingOn(conditions));
    }

    private void emit(List<Box> boxes, int rule, Action action, @Nullable Guard guard) {
        boxes.forEach(box -> rules.add(space, new Entry(box, Verdict.of(rule, action), guard)));
    }
}
