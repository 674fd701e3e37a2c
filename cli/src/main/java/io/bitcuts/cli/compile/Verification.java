package io.bitcuts.cli.compile;

import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.bitcuts.BitCutsTable;
import io.bitcuts.tables.bitcuts.Proof;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.table.Table;
import java.util.Arrays;
import java.util.Optional;

/** Proves each table of a policy, and words a failure in terms of the user's rules. */
final class Verification {
    private Verification() {}

    static Optional<String> flaw(CompiledPolicy policy) {
        return Arrays.stream(Space.values())
                .flatMap(space -> Proof.check(
                        (BitCutsTable) policy.table(space), policy.rules().boxes(space))
                        .map(flaw ->
                                Description.title(space) + ": " + ruleName(policy.rules(), space, flaw) + flaw.reason())
                        .stream())
                .findFirst();
    }

    private static String ruleName(RuleSet rules, Space space, Proof.Flaw flaw) {
        if (flaw.position() == Table.NO_MATCH) {
            return "";
        }
        int rule = rules.entries(space).get(flaw.position()).rule();
        return rule == Verdict.NO_RULE
                ? "an implied rule "
                : "rule " + rule + " (line " + rules.rule(rule).line() + ") ";
    }
}
