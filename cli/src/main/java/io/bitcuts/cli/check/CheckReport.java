package io.bitcuts.cli.check;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.bitcuts.rules.check.DeadRule;
import io.bitcuts.rules.check.NeighbourDiscovery;
import io.bitcuts.rules.check.RuleCheck;
import io.bitcuts.rules.files.DirectionReader;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.RuleSet;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code check --json} prints. */
record CheckReport(
        String rules,
        String format,
        int ruleCount,
        int checkedRules,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Reverse reverse,
        List<Item> findings,
        List<String> warnings) {

    record Item(
            int rule,
            int line,
            String text,
            @Nullable String action,
            List<Integer> coveredBy,
            boolean coveredByMore,
            boolean actionDiffers,
            List<Integer> leavesChainAt,
            boolean laterFragmentsOnly,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String direction) {}

    record Reverse(String rules, String format, int ruleCount, int checkedRules) {}

    static CheckReport of(Directions<RuleSet> rules, Directions<RuleCheck.Result> results) {
        List<Item> items = rules.owners().stream()
                .flatMap(direction -> results.get(direction).findings().stream()
                        .map(finding -> item(
                                finding,
                                rules.get(direction).rule(finding.rule()),
                                rules.shared() ? null : direction.toString())))
                .toList();
        List<String> warnings = new ArrayList<>(DirectionReader.warnings(rules.distinct()));
        warnings.addAll(NeighbourDiscovery.warnings(rules));
        RuleSet forward = rules.forward();
        RuleSet reverse = rules.reverse();
        return new CheckReport(
                forward.name(),
                forward.format(),
                forward.rules().size(),
                results.forward().checkedRules(),
                rules.shared()
                        ? null
                        : new Reverse(
                                reverse.name(),
                                reverse.format(),
                                reverse.rules().size(),
                                results.reverse().checkedRules()),
                items,
                warnings);
    }

    private static Item item(DeadRule finding, Rule rule, @Nullable String direction) {
        return new Item(
                finding.rule(),
                rule.line(),
                rule.text(),
                finding.action() == null ? null : finding.action().toString(),
                finding.coveredBy(),
                finding.moreCovering(),
                !finding.differing().isEmpty(),
                finding.exits(),
                finding.laterFragmentsOnly(),
                direction);
    }
}
