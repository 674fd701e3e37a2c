package io.bitcuts.rules.check;

import io.bitcuts.rules.model.Action;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A rule that no packet reaches.
 *
 * @param action null for a rule that decides nothing, such as a jump
 * @param coveredBy the rules that decide its packets instead, in ascending order
 * @param moreCovering whether there are more of those than are named
 * @param differing those of {@code coveredBy} whose action is not this rule's; not empty if there is any such rule
 * @param exits the RETURN and goto rules that take packets out of its chain before it
 * @param laterFragmentsOnly whether later fragments still reach it, since a rule that covers it is skipped for them
 */
public record DeadRule(
        int rule,
        @Nullable Action action,
        List<Integer> coveredBy,
        boolean moreCovering,
        List<Integer> differing,
        List<Integer> exits,
        boolean laterFragmentsOnly) {}
