package io.bitcuts.cli.check;

import io.bitcuts.rules.check.RuleCheck;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Json;
import java.io.PrintWriter;

/** Prints what a check found, for people or as JSON. */
record CheckPrinter(PrintWriter out, boolean json) {
    /** Returns the exit status. */
    int print(Directions<RuleSet> rules, Directions<RuleCheck.Result> results) {
        if (json) {
            out.println(Json.pretty(CheckReport.of(rules, results)));
        } else {
            for (Direction direction : rules.owners()) {
                printFindings(rules.get(direction), results.get(direction), rules.shared() ? "" : direction + ": ");
            }
        }
        boolean clean =
                results.distinct().stream().allMatch(result -> result.findings().isEmpty());
        return clean ? ExitStatus.DONE : ExitStatus.CHECK_FAILED;
    }

    /** Ends with a summary, which the label starts. */
    void printFindings(RuleSet rules, RuleCheck.Result result, String label) {
        result.findings().forEach(finding -> out.print(FindingText.of(finding, rules) + "\n"));
        out.println(label + summary(rules, result));
    }

    private static String summary(RuleSet rules, RuleCheck.Result result) {
        int count = rules.rules().size();
        return rules.name() + ": " + count + (count == 1 ? " rule" : " rules") + " (" + rules.format() + "), "
                + (result.checkedRules() < count ? result.checkedRules() + " in force, " : "")
                + (result.findings().isEmpty()
                        ? "no findings"
                        : result.findings().size() + " can never match");
    }
}
