package io.bitcuts.rules.model;

import io.bitcuts.rules.guard.AddressSet;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Guard;
import io.bitcuts.rules.header.Box;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A rule file once read.
 *
 * @param name the file's name, for messages and reports
 * @param format the format's name, as {@code --format} takes it
 * @param rules the rules; rule number n is at index n - 1
 * @param entries each space's entries in match order, which jumps between chains can make differ from rule order
 * @param defaultAction what a packet gets when no entry matches
 * @param warnings what the user should be told once
 * @param sets the sets that guards test, by name
 */
public record RuleSet(
        String name,
        String format,
        List<Rule> rules,
        Map<Space, List<Entry>> entries,
        Action defaultAction,
        List<String> warnings,
        Map<String, AddressSet> sets) {
    public RuleSet(
            String name,
            String format,
            List<Rule> rules,
            Map<Space, List<Entry>> entries,
            Action defaultAction,
            List<String> warnings) {
        this(name, format, rules, entries, defaultAction, warnings, Map.of());
    }

    /** The conditions of every guard. */
    public Stream<Condition> conditions() {
        return entries.values().stream()
                .flatMap(List::stream)
                .map(Entry::guard)
                .filter(Objects::nonNull)
                .flatMap(Guard::all);
    }

    /** Whether any rule needs the connection tracker. */
    public boolean tracksConnections() {
        return conditions().anyMatch(Condition::tracks);
    }

    public List<Entry> entries(Space space) {
        return entries.getOrDefault(space, List.of());
    }

    public List<Box> boxes(Space space) {
        return entries(space).stream().map(Entry::box).toList();
    }

    public Rule rule(int number) {
        return rules.get(number - 1);
    }

    /** In a Linux firewall, entries without a rule or a guard stand for the chain's policy, so they change with it. */
    public RuleSet withDefaultAction(Action action) {
        Map<Space, List<Entry>> changed = new EnumMap<>(Space.class);
        changed.putAll(entries);
        if (format.endsWith("tables")) {
            changed.replaceAll((space, list) -> list.stream()
                    .map(entry -> entry.rule() == Verdict.NO_RULE && entry.guard() == null
                            ? new Entry(entry.box(), Verdict.NO_RULE, action)
                            : entry)
                    .toList());
        }
        return new RuleSet(name, format, rules, changed, action, warnings, sets);
    }
}
