package io.bitcuts.cli.classify;

import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.text.Json;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;

/** Prints decisions as they come, as lines or as the elements of one JSON object's array. */
final class DecisionPrinter {
    private final PrintWriter out;
    private final Directions<RuleSet> rules;
    private final boolean showsDirection;
    private final boolean explain;
    private final boolean json;
    private boolean started;

    DecisionPrinter(PrintWriter out, Directions<RuleSet> rules, boolean showsDirection, boolean explain, boolean json) {
        this.out = out;
        this.rules = rules;
        this.showsDirection = showsDirection;
        this.explain = explain;
        this.json = json;
    }

    void print(Decision decision) {
        // Unlike println, print does not flush each line.
        out.print(json ? (started ? ",\n" : "{\"verdicts\": [\n") + object(decision) : line(decision) + "\n");
        started = true;
    }

    void flush() {
        out.flush();
    }

    void finish() {
        if (json) {
            out.println(started ? "\n]}" : "{\"verdicts\": []}");
        }
    }

    private Rule rule(Decision decision) {
        return rules.get(decision.direction()).rule(decision.rule());
    }

    private String header(Decision decision) {
        return showsDirection && !decision.header().isEmpty()
                ? decision.direction() + " " + decision.header()
                : decision.header();
    }

    private String headerAndState(Decision decision) {
        return header(decision) + (decision.state() == null ? "" : " state=" + decision.state());
    }

    private String line(Decision decision) {
        if (!decision.byRule()) {
            String header = explain ? headerAndState(decision) : "";
            return "-\t" + decision.action() + "\t" + decision.reason() + (header.isEmpty() ? "" : "\t" + header);
        }
        String line = decision.rule() + "\t" + decision.action();
        return !explain
                ? line
                : line + "\tline " + rule(decision).line() + "\t" + headerAndState(decision) + "\t"
                        + rule(decision).text();
    }

    private String object(Decision decision) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("rule", decision.byRule() ? decision.rule() : Json.MAPPER.nullNode());
        fields.put("action", decision.action().toString());
        if (showsDirection && !decision.header().isEmpty()) {
            fields.put("direction", decision.direction().toString());
        }
        if (!decision.byRule()) {
            fields.put("reason", decision.reason());
        } else if (explain) {
            fields.put("line", rule(decision).line());
            fields.put("text", rule(decision).text());
        }
        if (explain && !decision.header().isEmpty()) {
            fields.put("header", decision.header());
        }
        if (explain && decision.state() != null) {
            fields.put("state", decision.state());
        }
        return Json.MAPPER.valueToTree(fields).toString();
    }
}
