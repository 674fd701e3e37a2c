package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.format.chains.Hook;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.format.chains.Place;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Messages;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Replays a file's statements into tables, and numbers its rules. */
final class Ruleset {
    private static final Set<String> INERT_OBJECTS =
            Set.of("counter", "quota", "ct", "flowtable", "secmark", "synproxy");
    private static final Pattern PRIORITY = Pattern.compile("([a-z]+)?([+-]?\\d{1,10})?");
    private static final Map<String, Integer> PRIORITIES =
            Map.of("raw", -300, "mangle", -150, "dstnat", -100, "filter", 0, "security", 50, "srcnat", 100);
    private static final Map<String, Integer> BRIDGE_PRIORITIES =
            Map.of("dstnat", -300, "filter", -200, "out", 100, "srcnat", 300);

    final Map<List<String>, NftablesTable> tables = new LinkedHashMap<>();

    private final RuleCollector rules;
    private int baseChains;

    Ruleset(List<Statement> statements, RuleCollector rules) {
        this.rules = rules;
        each(statements, this::command);
    }

    /** As {@link Messages#attempt}, for a statement that may have been included. */
    static void attempt(Messages messages, Place place, Runnable step) {
        messages.attempt(place.line(), place::say, step);
    }

    private void each(@Nullable List<Statement> statements, BiConsumer<Statement, Cursor> reader) {
        for (Statement statement : statements == null ? List.<Statement>of() : statements) {
            attempt(
                    rules.messages(),
                    statement.place(),
                    () -> reader.accept(statement, new Cursor(statement.tokens())));
        }
    }

    private void command(Statement statement, Cursor words) {
        if (words.accept("list", "reset", "describe")) {
            return;
        }
        if (words.accept("flush")) {
            flush(words);
        } else if (words.accept("delete", "destroy")) {
            delete(statement, words);
        } else if (words.accept("insert")) {
            words.expect("rule");
            addRule(statement, words, true);
        } else {
            words.accept("add", "create");
            add(statement, words);
        }
    }

    private void add(Statement statement, Cursor words) {
        String kind = words.peek();
        if (words.accept("table")) {
            NftablesTable table =
                    tables.computeIfAbsent(key(words), key -> new NftablesTable(key.getFirst(), key.getLast()));
            each(words.block(), (member, inner) -> declare(table, member, inner.keyword("a declaration"), inner));
            words.expectEnd();
        } else if (words.accept("element")) {
            NamedSet set = table(words).set(words.text("a set"));
            set.attempt(statement.place(), () -> set.change(true, words.braces()));
        } else if (words.accept("chain", "set", "map", "limit")) {
            declare(table(words), statement, kind, words);
        } else if (words.accept("rule")
                || NftablesTable.FAMILIES.contains(kind)
                || tables.containsKey(List.of("ip", words.token(0).text()))) {
            addRule(statement, words, false);
        } else if (kind.endsWith("nft")) {
            throw rules.messages().fatal("is a shell script; run it, and give the output of nft list ruleset");
        } else if (!INERT_OBJECTS.contains(kind)) {
            throw new InputException(
                    "expected a command such as 'table' or 'add rule', not " + Tokens.quote(statement.text()));
        }
    }

    private static List<String> key(Cursor words) {
        return List.of(
                NftablesTable.FAMILIES.contains(words.peek()) ? words.keyword("a family") : "ip",
                words.text("a table"));
    }

    private NftablesTable table(Cursor words) {
        List<String> key = key(words);
        return NftablesTable.declared(tables.get(key), "table", String.join(" ", key));
    }

    private void flush(Cursor words) {
        switch (words.keyword("what to flush")) {
            case "ruleset" -> {
                String family = NftablesTable.FAMILIES.contains(words.peek()) ? words.keyword("a family") : "";
                tables.values().removeIf(table -> family.isEmpty() || table.family.equals(family));
            }
            case "table" ->
                Stream.ofNullable(tables.get(key(words)))
                        .forEach(table -> table.chains.values().forEach(chain -> chain.rules.clear()));
            case "chain" -> table(words).chain(words.text("a chain")).rules.clear();
            case "set", "map" -> table(words).set(words.text("a set")).elements.clear();
            default -> throw new InputException("only a ruleset, a table, a chain, a set or a map is flushed");
        }
        words.expectEnd();
    }

    private void delete(Statement statement, Cursor words) {
        String kind = words.keyword("what to delete");
        switch (kind) {
            case "table" -> tables.remove(key(words));
            case "chain" -> table(words).chains.remove(words.text("a chain"));
            case "set", "map" -> table(words).sets.remove(words.text("a set"));
            case "element" -> {
                NamedSet set = table(words).set(words.text("a set"));
                List<Statement> members = words.braces();
                set.attempt(statement.place(), () -> set.change(false, members));
            }
            default ->
                throw new InputException(
                        "deleting a " + Tokens.quote(kind) + " is not replayed; give the output of nft list ruleset");
        }
        words.expectEnd();
    }

    private void declare(NftablesTable table, Statement statement, String kind, Cursor words) {
        switch (kind) {
            case "chain" -> {
                NftablesTable.Lines chain = table.chains.computeIfAbsent(
                        words.text("a chain"), name -> new NftablesTable.Lines(name, statement.place()));
                each(words.block(), (member, inner) -> addToChain(table, chain, member, inner));
                words.expectEnd();
            }
            case "set", "map" -> {
                table.sets.computeIfAbsent(words.text("a name"), NamedSet::new).declare(words.braces());
                words.expectEnd();
            }
            case "limit" -> {
                String name = words.text("a name");
                List<Statement> body = words.block();
                table.limits.put(
                        name,
                        (body == null ? words : Cursor.inside(body))
                                .rest().stream()
                                        .dropWhile(token -> !token.keyword().equals("rate"))
                                        .toList());
            }
            case "flags" ->
                table.dormant =
                        words.rest().stream().anyMatch(flag -> flag.keyword().equals("dormant"));
            default -> {
                if (!kind.equals("comment") && !INERT_OBJECTS.contains(kind)) {
                    throw new InputException(
                            "expected a chain, a set or another object of a table, not " + Tokens.quote(kind));
                }
                words.skipRest();
            }
        }
    }

    private void addToChain(NftablesTable table, NftablesTable.Lines chain, Statement statement, Cursor words) {
        if (words.accept("type")) {
            chain.place = statement.place();
            chain.order = chain.hook == null ? ++baseChains : chain.order;
            hook(table, chain, words);
        } else if (words.accept("policy")) {
            chain.hasPolicy = true;
            chain.policy = switch (words.keyword("a policy")) {
                case "accept" -> Action.PERMIT;
                case "drop" -> Action.DENY;
                default -> throw new InputException("a policy is accept or drop");
            };
            words.expectEnd();
        } else if (words.accept("devices")) {
            chain.devices = devices(words);
        } else if (!words.accept("flags")
                && !(words.peek().equals("comment") && words.rest().size() == 2)) {
            chain.rules.add(line(statement, words));
        }
    }

    private static void hook(NftablesTable table, NftablesTable.Lines chain, Cursor words) {
        String type = words.keyword("a type");
        words.expect("hook");
        Hook before = chain.hook;
        chain.hook = Hook.named(words.text("a hook"));
        if (chain.hook == null || !Set.of("filter", "route", "nat").contains(type)) {
            throw new InputException("expected a type and a hook, as in 'type filter hook input'");
        }
        if (before != null && before != chain.hook) {
            throw new InputException("chain " + Tokens.quote(chain.name) + " already has another hook");
        }
        chain.translates = type.equals("nat");
        if (words.accept("device", "devices")) {
            chain.devices = devices(words);
        }
        words.expect("priority");
        String text =
                words.rest().stream().map(token -> Tokens.lower(token.text())).collect(Collectors.joining());
        Matcher parts = PRIORITY.matcher(text);
        Map<String, Integer> names = table.family.equals("bridge") ? BRIDGE_PRIORITIES : PRIORITIES;
        if (text.isEmpty() || !parts.matches() || (parts.group(1) != null && !names.containsKey(parts.group(1)))) {
            throw new InputException("priority " + Tokens.quote(text)
                    + " is neither a number nor a name such as 'filter + 10'; is a ';' missing?");
        }
        long offset = parts.group(2) == null ? 0 : Long.parseLong(Literals.unambiguous(parts.group(2)));
        chain.priority = Math.clamp(
                offset + (parts.group(1) == null ? 0 : names.getOrDefault(parts.group(1), 0)),
                Integer.MIN_VALUE,
                Integer.MAX_VALUE);
    }

    private static List<String> devices(Cursor words) {
        words.accept("=");
        List<Statement> block = words.block();
        return block == null
                ? List.of(words.text("a device"))
                : Element.all(block).stream()
                        .map(element -> element.parts().getFirst().getFirst())
                        .toList();
    }

    private void addRule(Statement statement, Cursor words, boolean inserts) {
        List<NftablesTable.Line> chain = table(words).chain(words.text("a chain")).rules;
        int position = inserts ? 0 : chain.size();
        if (words.accept("index")) {
            position = (int) words.number(chain.size() - 1, "index") + (inserts ? 0 : 1);
        } else if (words.accept("handle", "position")) {
            throw new InputException("only the kernel knows the handles of rules; give the output of nft list ruleset");
        }
        chain.add(position, line(statement, words));
    }

    private NftablesTable.Line line(Statement statement, Cursor words) {
        return new NftablesTable.Line(
                rules.addRule(statement.place().line(), statement.text()), words.rest(), statement);
    }
}
