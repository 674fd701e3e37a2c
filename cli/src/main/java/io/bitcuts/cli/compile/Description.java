package io.bitcuts.cli.compile;

import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.leaves.BadCase;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.table.Table;
import io.bitcuts.text.Units;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** What {@code compile} says of a policy, as text and as JSON. */
final class Description {
    private final Map<String, Object> json = new LinkedHashMap<>();
    private final List<String> lines = new ArrayList<>();
    private boolean flawed;

    Description(CompiledPolicy policy, Algorithm algorithm, double buildSeconds) {
        RuleSet rules = policy.rules();
        json.put("rules", rules.name());
        json.put("format", rules.format());
        json.put("ruleCount", rules.rules().size());
        json.put("algorithm", algorithm.toString());
        json.put("tableBytes", policy.bytes());
        json.put("buildSeconds", buildSeconds);
        lines.add(String.format(
                Locale.ROOT, "%s: %,d rules (%s)", rules.name(), rules.rules().size(), rules.format()));
        lines.add(String.format(
                Locale.ROOT,
                "%s: %s in all, built in %.2f s",
                algorithm,
                Units.formatBytes(policy.bytes()),
                buildSeconds));
        List<Map<String, Object>> tables = new ArrayList<>();
        for (Space space : Space.values()) {
            if (!rules.entries(space).isEmpty()) {
                tables.add(addTable(space, rules.entries(space).size(), policy.table(space)));
            }
        }
        json.put("tables", tables);
    }

    static String title(Space space) {
        return switch (space) {
            case IPV4 -> "IPv4";
            case IPV6 -> "IPv6";
            case IPV4_LATER_FRAGMENT -> "IPv4 later fragments";
            case IPV6_LATER_FRAGMENT -> "IPv6 later fragments";
        };
    }

    private Map<String, Object> addTable(Space space, int entries, Table table) {
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("packets", title(space));
        facts.put("entries", entries);
        facts.put("bytes", table.bytes());
        facts.putAll(table.describe());
        lines.add(String.format(
                Locale.ROOT, "%n%s: %,d entries, %s", title(space), entries, Units.formatBytes(table.bytes())));
        table.describe()
                .forEach((name, value) ->
                        lines.add(String.format(Locale.ROOT, "  %-22s %s", spelledOut(name), shown(value))));
        return facts;
    }

    private static String spelledOut(String camelCase) {
        return camelCase.replaceAll("(?<=[a-z])(?=[A-Z0-9])", " ").toLowerCase(Locale.ROOT);
    }

    private static String shown(Object value) {
        return switch (value) {
            case Double real -> String.format(Locale.ROOT, "%.3f", real);
            case Collection<?> list when list.size() > 12 -> list.size() + " values; --json lists them";
            default -> value.toString();
        };
    }

    void addLeafFile(Path file, BadCase badCase) {
        json.put("leafHeaders", badCase.headers().size());
        json.put("unreachableLeaves", badCase.unreachable());
        lines.add(String.format(
                Locale.ROOT,
                "%n%s: %,d headers; no real frame was found to reach %,d of the %,d leaves",
                file,
                badCase.headers().size(),
                badCase.unreachable(),
                badCase.leaves()));
    }

    void addProof(Optional<String> flaw) {
        flawed = flaw.isPresent();
        json.put("verified", flaw.isEmpty());
        flaw.ifPresent(reason -> json.put("flaw", reason));
        lines.add(flaw.map(reason -> "\nproof FAILED: " + reason)
                .orElse("\nproved: every header gets the first matching rule"));
    }

    void addReverse(Description reverse) {
        flawed |= reverse.flawed;
        json.put("reverse", reverse.json);
        lines.add("\nreverse: " + reverse.text());
    }

    boolean flawed() {
        return flawed;
    }

    Map<String, Object> json() {
        return json;
    }

    String text() {
        return String.join("\n", lines);
    }
}
