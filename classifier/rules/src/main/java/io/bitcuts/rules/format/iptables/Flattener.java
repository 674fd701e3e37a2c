package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.format.iptables.ChainRule.Target;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.text.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns chains into one first-match list, by following sets of headers through them.
 *
 * <p>Some headers must miss rules that they would otherwise match: those that RETURN, and those that fail a negation.
 * Either they are cut out of the set that goes on, which splits it into pieces, or they are first followed to their
 * end, which copies the rules on their way. Each method explodes on files that suit the other, so each such place
 * takes the cheaper.
 */
final class Flattener {
    /** Where a packet goes on, where it goes when that chain ends, and how many deciding rules lie that way. */
    private record Way(
            Chain chain,
            int position,
            double deciders,
            @Nullable Way next) {}

    /** Cutting keeps entries in rule order, so it is preferred while it makes no more entries than this. */
    private static final int FREE_ENTRIES = 512;

    private static final int MAX_NESTING = 500;
    private static final long MAX_STEPS = 200_000_000;
    /** Visiting a rule, or making a box, costs about as much as testing this many boxes. */
    private static final int STEPS_PER_BOX = 8;

    private final Program program;
    private final Space space;
    private final Action policy;
    private final RuleCollector rules;
    private final @Nullable ChainFlow flow;
    private long steps;
    private int nesting;

    Flattener(Program program, Space space, Action policy, RuleCollector rules, @Nullable ChainFlow flow) {
        this.program = program;
        this.space = space;
        this.policy = policy;
        this.rules = rules;
        this.flow = flow;
    }

    void flatten(Chain start) {
        walk(start, 0, List.of(Box.all(space.family())), null);
    }

    private void walk(Chain chain, int from, List<Box> entering, @Nullable Way caller) {
        if (++nesting > MAX_NESTING) {
            throw tooIntricate();
        }
        Program.Body body = program.body(chain);
        List<Box> headers = entering;
        for (int at = from; at < body.rules().size() && !headers.isEmpty(); at++) {
            ChainRule rule = body.rules().get(at);
            double decidersLeft = body.decidersFrom()[at + 1];
            Way onward = new Way(chain, at + 1, decidersLeft + deciders(caller), caller);
            List<Box> matching = matching(rule, headers, onward);
            if (matching.isEmpty()) {
                continue;
            }
            if (rule.target() == Target.ACCEPT || rule.target() == Target.DROP) {
                emit(matching, rule.number(), rule.target() == Target.ACCEPT ? Action.PERMIT : Action.DENY);
            } else if (flow != null) {
                flow.passed(space, rules.entryCount(space), matching, rule.number());
            }
            if (rule.callee() != null && (flow != null || program.deciders(rule) > 0)) {
                walk(rule.callee(), 0, matching, rule.target() == Target.JUMP ? onward : caller);
            }
            // An exit with a condition that we cannot honour is let through only where no later rule decides.
            if (rule.leavesChain() && rule.match().refusals.isEmpty()) {
                headers = divert(headers, matching, matching, decidersLeft, caller);
            }
        }
        nesting--;
    }

    /** The headers that match, and perhaps others for which entries are already complete. */
    private List<Box> matching(ChainRule rule, List<Box> headers, Way onward) {
        spend(STEPS_PER_BOX + headers.size());
        double deciders = program.deciders(rule);
        if (deciders == 0 && !rule.leavesChain() && flow == null) {
            return List.of();
        }
        List<Box> matching = withinLimit(rule, () -> rule.match().narrow(space, headers));
        if (!matching.isEmpty()) {
            double weight = deciders + (rule.leavesChain() ? onward.deciders() : 0);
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
            for (Way next = way; next != null; next = next.next()) {
                walk(next.chain(), next.position(), diverted, next.next());
            }
            emit(diverted, Verdict.NO_RULE, policy);
        }
        return headers;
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
            throw rules.messages().fatal(rule.line(), String.valueOf(tooLarge.getMessage()));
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

    private void emit(List<Box> boxes, int rule, Action action) {
        boxes.forEach(box -> rules.add(space, new Entry(box, rule, action)));
    }
}
