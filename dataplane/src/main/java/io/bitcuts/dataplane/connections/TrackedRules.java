package io.bitcuts.dataplane.connections;

import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.policy.Policy;
import java.util.BitSet;

/**
 * One direction's policy, as a worker gets it when connections are tracked.
 *
 * @param highestRule the greatest {@code Verdict.rule} that the policy can give
 * @param guarded whether a verdict can depend on more than the key
 * @param fragmentDenials the rules that deny later fragments and match nothing else
 * @param ofEstablishedIpv4 the verdict of every ESTABLISHED packet, if the rules begin by giving one, as most do;
 *     otherwise {@link #UNDECIDED}
 */
public record TrackedRules(
        Connections connections,
        Policy policy,
        int highestRule,
        boolean guarded,
        boolean countsConnections,
        BitSet fragmentDenials,
        int ofEstablishedIpv4,
        int ofEstablishedIpv6)
        implements Policy {
    static final int UNDECIDED = -1;

    /** For a policy whose verdicts have the numbers of these rules. */
    public static TrackedRules of(Connections connections, Policy policy, RuleSet rules) {
        return new RuleNeeds(rules).with(policy, connections);
    }

    /** The same, on an empty table of this size that no worker uses. */
    public TrackedRules forPractice(int size) {
        Connections scratch = connections.emptyCopy(size);
        return new TrackedRules(
                scratch,
                policy,
                highestRule,
                guarded,
                countsConnections,
                fragmentDenials,
                ofEstablishedIpv4,
                ofEstablishedIpv6);
    }

    public TrackedRules with(Policy other) {
        return new TrackedRules(
                connections,
                other,
                highestRule,
                guarded,
                countsConnections,
                fragmentDenials,
                ofEstablishedIpv4,
                ofEstablishedIpv6);
    }

    /** What the rules alone say. */
    @Override
    public void decide(Space space, KeyBurst keys, int[] verdicts) {
        policy.decide(space, keys, verdicts);
    }

    /** A verdict that was kept from earlier rules may name a rule that has no counter now. */
    int countable(int verdict) {
        return verdict >> Action.CODE_BITS <= highestRule ? verdict : Verdict.UNCOUNTED + Verdict.actionCode(verdict);
    }
}
