package io.bitcuts.cli.check;

import io.bitcuts.rules.check.DeadRule;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.RuleSet;
import java.util.ArrayList;
import java.util.List;

/** Words a finding for people. */
final class FindingText {
    private static final int MAX_RUNS = 12;

    private FindingText() {}

    static String of(DeadRule finding, RuleSet rules) {
        Rule rule = rules.rule(finding.rule());
        List<String> causes = new ArrayList<>();
        if (!finding.coveredBy().isEmpty()) {
            causes.add("covered by " + name(finding.coveredBy(), rules) + (finding.moreCovering() ? " and more" : "")
                    + compare(finding, rules));
        }
        if (!finding.exits().isEmpty()) {
            causes.add("its packets leave the chain at " + name(finding.exits(), rules));
        }
        if (causes.isEmpty()) {
            causes.add("no packet that comes this way meets its conditions");
        }
        return rules.name() + ":" + rule.line() + ": rule " + finding.rule() + " can never match"
                + (finding.laterFragmentsOnly() ? ", except for later fragments: " : ": ")
                + String.join("; ", causes) + "\n    " + rule.text();
    }

    private static String compare(DeadRule finding, RuleSet rules) {
        if (finding.action() == null) {
            return "";
        }
        if (finding.differing().isEmpty()) {
            return ", with the same action";
        }
        return finding.differing().equals(finding.coveredBy())
                ? ", with a different action"
                : ", with a different action in " + name(finding.differing(), rules);
    }

    /** As in "rule 4 (line 9)" or "rules 1-3, 7". */
    private static String name(List<Integer> numbers, RuleSet rules) {
        if (numbers.size() == 1) {
            return "rule " + numbers.getFirst() + " (line "
                    + rules.rule(numbers.getFirst()).line() + ")";
        }
        List<String> runs = new ArrayList<>();
        int start = 0;
        while (start < numbers.size() && runs.size() < MAX_RUNS) {
            int end = start + 1;
            while (end < numbers.size() && numbers.get(end) == numbers.get(end - 1) + 1) {
                end++;
            }
            end = end - start == 2 ? start + 1 : end;
            runs.add(numbers.get(start) + (end - start > 1 ? "-" + numbers.get(end - 1) : ""));
            start = end;
        }
        int rest = numbers.size() - start;
        return "rules " + String.join(", ", runs) + (rest > 0 ? " and " + rest + " others" : "");
    }
}
