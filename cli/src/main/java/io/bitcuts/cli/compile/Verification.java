package io.bitcuts.cli.compile;

import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.bitcuts.BitCutsTable;
import io.bitcuts.tables.bitcuts.Proof;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.policy.Fallthrough;
import io.bitcuts.tables.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Proves each table of a policy, those behind its guards too, and words a failure in terms of the user's rules. */
final class Verification {
    private Verification() {}

    static Optional<String> flaw(CompiledPolicy policy) {
        List<String> flaws = new ArrayList<>();
        for (Space space : Space.values()) {
            List<Entry> entries = policy.rules().entries(space);
            BiConsumer<Table, int[]> prove = (table, positions) -> {
                List<Entry> held =
                        Arrays.stream(positions).mapToObj(entries::get).toList();
                Proof.check((BitCutsTable) table, held.stream().map(Entry::box).toList())
                        .ifPresent(flaw -> flaws.add(Description.title(space) + ": "
                                + ruleName(policy.rules(), held, flaw) + flaw.reason()));
            };
            prove.accept(policy.table(space), IntStream.range(0, entries.size()).toArray());
            Fallthrough guards = policy.fallthrough(space);
            if (guards != null) {
                guards.forEachTable(prove);
            }
        }
        return flaws.stream().findFirst();
    }

    private static String ruleName(RuleSet rules, List<Entry> held, Proof.Flaw flaw) {
        if (flaw.position() == Table.NO_MATCH) {
            return "";
        }
        int rule = held.get(flaw.position()).rule();
        return rule == Verdict.NO_RULE
                ? "an implied rule "
                : "rule " + rule + " (line " + rules.rule(rule).line() + ") ";
    }
}
