package io.bitcuts.cli.classify;

import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.text.Json;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;

/** Prints decisions as they come, as lines or as the elements of one JSON object's array. */
final class DecisionPrinter {
    private final PrintWriter out;
    private final RuleSet rules;
    private final boolean explain;
    private final boolean json;
    private boolean started;

    DecisionPrinter(PrintWriter out, RuleSet rules, boolean explain, boolean json) {
        this.out = out;
        this.rules = rules;
        this.explain = explain;
        this.json = json;
    }

    void print(Decision decision) {
        // Unlike println, print does not flush each line.
        out.print(json ? (started ? ",\n" : "{\"verdicts\": [\n") + object(decision) : line(decision) + "\n");
        started = true;
    }

    void finish() {
        if (json) {
            out.println(started ? "\n]}" : "{\"verdicts\": []}");
        }
    }

    private String line(Decision decision) {
        if (!decision.byRule()) {
            String header = explain ? decision.header() : "";
            return "-\t" + decision.action() + "\t" + decision.reason() + (header.isEmpty() ? "" : "\t" + header);
        }
        String line = decision.rule() + "\t" + decision.action();
        return !explain
                ? line
                : line + "\tline " + rules.rule(decision.rule()).line() + "\t" + decision.header() + "\t"
                        + rules.rule(decision.rule()).text();
    }

    private String object(Decision decision) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("rule", decision.byRule() ? decision.rule() : Json.MAPPER.nullNode());
        fields.put("action", decision.action().toString());
        if (!decision.byRule()) {
            fields.put("reason", decision.reason());
        } else if (explain) {
            fields.put("line", rules.rule(decision.rule()).line());
            fields.put("text", rules.rule(decision.rule()).text());
        }
        if (explain && !decision.header().isEmpty()) {
            fields.put("header", decision.header());
        }
        return Json.MAPPER.valueToTree(fields).toString();
    }
}
