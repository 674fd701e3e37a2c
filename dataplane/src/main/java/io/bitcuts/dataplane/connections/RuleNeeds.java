package io.bitcuts.dataplane.connections;

import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.guard.Guard;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.live.LiveEntry;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.tables.policy.Policy;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one direction's rules ask of the tracker. */
final class RuleNeeds {
    private final BitSet ofWholePackets = new BitSet();
    private final BitSet denyingFragments = new BitSet();
    private final int highestRule;
    private final boolean[] metByEstablished = new boolean[Family.values().length];
    private final int[] ofEstablished = {TrackedRules.UNDECIDED, TrackedRules.UNDECIDED};
    private boolean guarded;
    private boolean tracks;
    private boolean countsConnections;

    RuleNeeds(RuleSet rules) {
        highestRule = rules.rules().size();
        for (Space space : Space.values()) {
            rules.entries(space).forEach(entry -> add(space, entry.box(), entry.verdict(), entry.guard()));
        }
    }

    RuleNeeds(RuleList rules) {
        highestRule = rules.slotLimit() - 1;
        for (Space space : Space.values()) {
            for (LiveEntry entry : rules.entries(space)) {
                add(space, entry.box(), entry.verdict(), entry.guard());
            }
        }
    }

    private void add(Space space, Box box, int verdict, @Nullable Guard guard) {
        if (!space.isLaterFragment()) {
            ofWholePackets.set(Verdict.rule(verdict));
            if (!metByEstablished[space.family().ordinal()]) {
                offer(box, verdict, guard == null ? List.of() : guard.conditions());
            }
        } else if (Verdict.actionCode(verdict) == Action.DENY_CODE && Verdict.rule(verdict) != Verdict.NO_RULE) {
            denyingFragments.set(Verdict.rule(verdict));
        }
        if (guard != null) {
            guarded = true;
            tracks = tracks || guard.all().anyMatch(Condition::tracks);
            countsConnections = countsConnections || guard.all().anyMatch(Condition.ConnectionsAbove.class::isInstance);
        }
    }

    /** The first entry that an ESTABLISHED packet can meet decides them all, if it asks nothing more. */
    private void offer(Box box, int verdict, List<Condition> conditions) {
        if (!conditions.isEmpty()
                && conditions.getFirst() instanceof Condition.Within test
                && test.field() == Field.STATE
                && !admitsEstablished(test)) {
            return;
        }
        metByEstablished[box.family().ordinal()] = true;
        if (box.covers(Box.all(box.family()))
                && conditions.stream()
                        .allMatch(each -> each instanceof Condition.Within test
                                && test.field() == Field.STATE
                                && admitsEstablished(test))) {
            ofEstablished[box.family().ordinal()] = verdict;
        }
    }

    private static boolean admitsEstablished(Condition.Within test) {
        long state = Tracker.ESTABLISHED & test.mask();
        return test.spans().stream().anyMatch(span -> span.low() <= state && state <= span.high());
    }

    boolean guarded() {
        return guarded;
    }

    boolean tracks() {
        return tracks;
    }

    TrackedRules with(Policy policy, Connections connections) {
        if (countsConnections) {
            connections.countGroups();
        }
        denyingFragments.andNot(ofWholePackets);
        return new TrackedRules(
                connections,
                policy,
                highestRule,
                guarded,
                countsConnections,
                denyingFragments,
                ofEstablished[Family.IPV4.ordinal()],
                ofEstablished[Family.IPV6.ordinal()]);
    }
}
