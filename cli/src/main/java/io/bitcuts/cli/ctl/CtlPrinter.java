package io.bitcuts.cli.ctl;

import io.bitcuts.cli.common.RuleFlags;
import io.bitcuts.dataplane.rules.Change;
import io.bitcuts.dataplane.rules.RuleTraffic;
import io.bitcuts.dataplane.status.StatusText;
import io.bitcuts.reports.page.Grid;
import io.bitcuts.text.Json;
import io.bitcuts.text.Text;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Prints a dataplane's answers, for people or as JSON. */
record CtlPrinter(PrintWriter out, PrintWriter err, boolean json) {
    void counters(RuleTraffic traffic) {
        print(traffic, CtlPrinter::table);
    }

    void change(String done, Change change) {
        String what = done
                + (change.rule() == null ? "" : " (" + StatusText.rule(change.rule()) + ")")
                + (change.directions() == null ? "" : " for " + String.join(" and ", change.directions()));
        String line = change.dryRun()
                ? "would have " + what + ", for " + Text.count(change.ruleCount(), "rule")
                : what + "; now " + Text.count(change.ruleCount(), "rule") + ", revision " + change.revision();
        print(change, _ -> List.of(Text.printable(line)));
        change.warnings().forEach(warning -> RuleFlags.warn(Text.printable(warning), err));
        if (change.discardedEdits() > 0) {
            String edits = Text.count(change.discardedEdits(), "live edit");
            RuleFlags.warn("this load overwrites " + edits + " made since the last one", err);
        }
        if (!change.saved() && !change.dryRun()) {
            RuleFlags.warn("this change will not survive a restart: the dataplane has no --state-dir", err);
        }
    }

    <T> void print(T result, Function<T, List<String>> asText) {
        out.println(json ? Json.pretty(result) : String.join("\n", asText.apply(result)));
    }

    private static List<String> table(RuleTraffic traffic) {
        List<RuleTraffic.OfRule> rows = new ArrayList<>(traffic.rules());
        rows.add(row("(no rule)", traffic.noRule()));
        rows.add(row("(rules since removed)", traffic.removedRules()));
        return Grid.of(
                        rows,
                        List.of(
                                Grid.number("Position", rule -> rule.position() == 0 ? "" : "" + rule.position()),
                                Grid.number("Packets", rule -> Text.count(rule.packets())),
                                Grid.number("Bytes", rule -> Text.count(rule.bytes())),
                                Grid.text("Rule", rule -> StatusText.rule(rule.text()))))
                .lines();
    }

    private static RuleTraffic.OfRule row(String label, RuleTraffic.Sum sum) {
        return new RuleTraffic.OfRule(0, 0, label, sum.packets(), sum.bytes());
    }
}
