package io.bitcuts.classifier.internal.format.iptables;

import io.bitcuts.classifier.BadInputException;
import io.bitcuts.classifier.internal.format.Flow;
import io.bitcuts.classifier.internal.format.Limits;
import io.bitcuts.classifier.internal.format.RuleCollector;
import io.bitcuts.classifier.internal.format.iptables.ChainRule.Target;
import io.bitcuts.classifier.internal.format.syntax.Boxes;
import io.bitcuts.classifier.internal.key.Box;
import io.bitcuts.classifier.internal.rule.Action;
import io.bitcuts.classifier.internal.rule.Entry;
import io.bitcuts.classifier.internal.rule.Space;
import io.bitcuts.classifier.internal.rule.Verdict;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns chains into one first-match list, by following sets of headers through them.
 *
 * <p>Headers that RETURN must skip the rest of their chain. Either they are cut out of the set that goes on, which
 * splits it into pieces, or they are followed to their end at once, which copies the callers' later rules. Each way
 * explodes on files that suit the other, so each RETURN takes the cheaper.
 */
final class Flattener {
    /** Where a packet goes on when its chain ends, and how many deciding rules lie that way. */
    private record Caller(
            Chain chain,
            int position,
            double deciders,
            @Nullable Caller next) {}

    private static final int FEW_PIECES = 256;
    private static final int MAX_NESTING = 1000;
    private static final long MAX_STEPS = 200_000_000;
    /** Visiting a rule costs about as much as testing this many boxes. */
    private static final int STEPS_PER_VISIT = 8;

    private final Program program;
    private final Space space;
    private final Action policy;
    private final RuleCollector rules;
    private final @Nullable Flow flow;
    private long steps;
    private int nesting;

    Flattener(Program program, Space space, Action policy, RuleCollector rules, @Nullable Flow flow) {
        this.program = program;
        this.space = space;
        this.policy = policy;
        this.rules = rules;
        this.flow = flow;
    }

    void flatten(Chain start) {
        walk(start, 0, List.of(Box.all(space.family())), null);
    }

    private void walk(Chain chain, int from, List<Box> entering, @Nullable Caller caller) {
        if (++nesting > MAX_NESTING) {
            throw tooIntricate();
        }
        List<ChainRule> body = program.body(chain).rules();
        double[] decidersFrom = program.body(chain).decidersFrom();
        List<Box> headers = entering;
        for (int at = from; at < body.size() && !headers.isEmpty(); at++) {
            ChainRule rule = body.get(at);
            List<Box> matching = matching(rule, headers);
            if (matching.isEmpty()) {
                continue;
            }
            if (rule.target() == Target.ACCEPT || rule.target() == Target.DROP) {
                emit(matching, rule.number(), rule.target() == Target.ACCEPT ? Action.PERMIT : Action.DENY);
                continue;
            }
            if (flow != null) {
                flow.passed(space, rules.entryCount(space), matching, rule.number());
            }
            if (rule.callee() != null && (flow != null || program.deciders(rule) > 0)) {
                Caller back = new Caller(chain, at + 1, decidersFrom[at + 1] + deciders(caller), caller);
                walk(rule.callee(), 0, matching, rule.target() == Target.JUMP ? back : caller);
            }
            if (rule.leavesChain()) {
                headers = leave(rule, headers, matching, decidersFrom[at + 1], caller);
            }
        }
        nesting--;
    }

    private List<Box> matching(ChainRule rule, List<Box> headers) {
        try {
            List<Box> matching = rule.match().narrow(space, headers);
            steps += STEPS_PER_VISIT * (1L + matching.size()) + headers.size();
            if (steps <= MAX_STEPS) {
                return matching;
            }
        } catch (BadInputException tooLarge) {
            rules.messages().error(rule.line(), String.valueOf(tooLarge.getMessage()));
            rules.messages().throwIfErrors();
        }
        throw tooIntricate();
    }

    private BadInputException tooIntricate() {
        return rules.messages().fatal("the jumps between chains multiply past the limit of what can be flattened");
    }

    /** Sends the leaving headers on their way, and gives those that the chain's later rules have to be tested on. */
    private List<Box> leave(
            ChainRule rule, List<Box> headers, List<Box> leaving, double decidersLeft, @Nullable Caller caller) {
        if (!rule.match().refusals.isEmpty()) {
            // Such a rule is let through only where no later rule of its chain decides.
            return headers;
        }
        double copies = leaving.size() * (deciders(caller) + 1);
        double affordable = decidersLeft == 0 ? 0 : headers.size() + copies / decidersLeft;
        List<Box> staying = without(headers, leaving, Math.clamp(affordable, FEW_PIECES, Limits.MAX_ENTRIES_PER_RULE));
        if (staying != null) {
            return staying;
        }
        if (decidersLeft > 0) {
            for (Caller next = caller; next != null; next = next.next()) {
                walk(next.chain(), next.position(), leaving, next.next());
            }
            emit(leaving, Verdict.NO_RULE, policy);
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
                steps++;
                if (pieces.size() > maxPieces) {
                    return null;
                }
            }
            left = pieces;
        }
        return left;
    }

    private static double deciders(@Nullable Caller caller) {
        return caller == null ? 0 : caller.deciders();
    }

    private void emit(List<Box> boxes, int rule, Action action) {
        boxes.forEach(box -> rules.add(space, new Entry(box, rule, action)));
    }
}
