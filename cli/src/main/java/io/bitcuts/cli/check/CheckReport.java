package io.bitcuts.cli.check;

import io.bitcuts.rules.check.DeadRule;
import io.bitcuts.rules.check.RuleCheck;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.RuleSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code check --json} prints. */
record CheckReport(
        String rules, String format, int ruleCount, int checkedRules, List<Item> findings, List<String> warnings) {

    record Item(
            int rule,
            int line,
            String text,
            @Nullable String action,
            List<Integer> coveredBy,
            boolean coveredByMore,
            boolean actionDiffers,
            List<Integer> leavesChainAt,
            boolean laterFragmentsOnly) {}

    static CheckReport of(RuleSet rules, RuleCheck.Result result) {
        List<Item> items = result.findings().stream()
                .map(finding -> item(finding, rules.rule(finding.rule())))
                .toList();
        return new CheckReport(
                rules.name(), rules.format(), rules.rules().size(), result.checkedRules(), items, rules.warnings());
    }

    private static Item item(DeadRule finding, Rule rule) {
        return new Item(
                finding.rule(),
                rule.line(),
                rule.text(),
                finding.action() == null ? null : finding.action().toString(),
                finding.coveredBy(),
                finding.moreCovering(),
                !finding.differing().isEmpty(),
                finding.exits(),
                finding.laterFragmentsOnly());
    }
}
