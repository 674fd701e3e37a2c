package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.Binding;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Messages;
import io.bitcuts.rules.text.StoredLines;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the chosen access lists of a file: at most one for each IP version. */
public final class AclFile {
    private static final List<String> IMPLICIT_IPV6_PERMITS = List.of("nd-na", "nd-ns");

    private static final Pattern NAMES_A_GROUP = Pattern.compile("(?i)(object-|addr|net-)group\\s");

    private final RuleCollector rules;
    private final Messages messages;
    private final Definitions definitions;
    private final Set<String> warnedOfThisRule = new HashSet<>();

    private AclFile(RuleCollector rules, Definitions definitions) {
        this.rules = rules;
        this.messages = rules.messages();
        this.definitions = definitions;
    }

    public static boolean recognizes(String text) {
        ConfigLine line = ConfigLine.of(Messages.NO_LINE, text);
        return line.isEntry()
                || Heading.of(line) != null
                || ObjectGroups.isHeading(line)
                || line.word(0).equals("time-range");
    }

    /** The names that {@code --acl} takes, in the file's order; none if the rules have no heading. */
    public static List<String> names(StoredLines lines) {
        return ListChoice.names(ConfigScanner.scan(lines).lists().stream()
                .filter(AccessList::hasHeading)
                .toList());
    }

    /** The interfaces that have lists, in the file's order. */
    public static List<Binding> bindings(StoredLines lines) {
        return ConfigScanner.scan(lines).lists().stream()
                .map(list -> list.router)
                .distinct()
                .flatMap(router -> router.bindings().stream())
                .toList();
    }

    /** The options may name one list, or an IPv4 and an IPv6 list with a comma between them. */
    public static RuleSet read(StoredLines lines, ReadOptions options, RuleCollector rules) {
        ConfigScanner.Found found = ConfigScanner.scan(lines);
        found.title()
                .forEach(title ->
                        rules.messages().warn(title.line(), "skipped as a title: " + Tokens.quote(title.text())));
        List<AccessList> chosen = ListChoice.choose(found, options.acl(), rules.messages());
        if (chosen.getFirst().router != chosen.getLast().router) {
            throw rules.messages()
                    .fatal(chosen.getLast().line, "the IPv4 and the IPv6 list are from two devices; keep one device");
        }
        long rulesWithGroups = chosen.stream()
                .flatMap(list -> list.lines.stream())
                .filter(rule -> NAMES_A_GROUP.matcher(rule.text()).find())
                .count();
        AclFile file = new AclFile(
                rules, new Definitions(chosen.getFirst().router, rulesWithGroups, rules, options.assumeState()));
        chosen.forEach(list -> file.add(list, chosen.size() > 1));
        return rules.finish(Action.DENY);
    }

    /** Adds a rule on its own, and says whether it shows its IP versions. If it does not, it applies to {@code unmarked}. */
    public static boolean addRule(String text, Set<Family> unmarked, RuleCollector rules) {
        AclWords words = AclWords.of(text);
        if (words.words().stream().anyMatch(word -> word.startsWith("@") || Keywords.namesDefinition(word))) {
            throw new InputException("a single rule cannot name a group, a set or a time range; add the rule to the"
                    + " file and load it, or change a set's members with 'ctl set'");
        }
        if (words.sequence().isPresent()) {
            rules.messages().warn(Messages.NO_LINE, "the sequence number of a single rule has no effect");
        }
        Dialect dialect = !words.asaKind().isEmpty()
                ? Dialect.ASA
                : Tokens.lower(text).startsWith("access-list") ? Dialect.IOS : Dialect.UNKNOWN;
        Family shown = words.family(dialect);
        Set<Family> families =
                shown != null ? Set.of(shown) : dialect == Dialect.ASA ? EnumSet.allOf(Family.class) : unmarked;
        new AclFile(rules, new Definitions(new Router(), 0, rules, null))
                .addEntries(words, families, dialect, Messages.NO_LINE, rules.addRule(1, text));
        return shown != null || dialect == Dialect.ASA;
    }

    private void add(AccessList list, boolean paired) {
        list.faults.forEach(fault -> messages.error(fault.line(), fault.cause()));
        if (list.filtered) {
            messages.warn(list.line, "the list was shown through a filter, which may have left rules out");
        }
        List<Sequencer.Item> ordered = Sequencer.replay(list, messages);
        if (ordered.isEmpty() && list.hasHeading()) {
            messages.throwIfErrors();
            messages.error(
                    list.line,
                    "access list " + Tokens.quote(list.name)
                            + " has no rules, and routers differ on what it then does; add 'permit' or 'deny' for all");
        }
        // A rule is numbered by its place in the file, but matched in the order of its sequence number.
        Map<Integer, Integer> numberAtLine = new HashMap<>();
        ordered.stream()
                .map(Sequencer.Item::rule)
                .sorted(Comparator.comparingInt(Rule::line))
                .forEach(rule -> numberAtLine.put(rule.line(), rules.addRule(rule.line(), rule.text())));
        Set<Family> families = families(list, ordered, paired);
        for (Sequencer.Item item : ordered) {
            int number = Objects.requireNonNull(numberAtLine.get(item.rule().line()));
            for (Rule line : linesToRead(item)) {
                messages.attempt(line.line(), () -> addLine(line, families, list.dialect(), number));
            }
        }
        if (families.contains(Family.IPV6) && list.dialect() != Dialect.ASA) {
            permitNeighbourDiscovery();
        }
    }

    /** An ASA shows a rule with objects and then what they stand for, which needs no definitions. */
    private static List<Rule> linesToRead(Sequencer.Item item) {
        boolean summary =
                !item.expansion().isEmpty() && Tokens.lower(item.rule().text()).contains(" object");
        return summary
                ? item.expansion()
                : Stream.concat(Stream.of(item.rule()), item.expansion().stream())
                        .toList();
    }

    private static Set<Family> families(AccessList list, List<Sequencer.Item> items, boolean paired) {
        Family own = list.family();
        if (own != null || paired) {
            return Set.of(own != null ? own : Family.IPV4);
        }
        if (list.dialect() == Dialect.ASA) {
            return EnumSet.allOf(Family.class);
        }
        Set<Family> shown = EnumSet.noneOf(Family.class);
        for (Sequencer.Item item : items) {
            try {
                Optional.ofNullable(AclWords.of(item.rule().text()).family(list.dialect()))
                        .ifPresent(shown::add);
            } catch (InputException _) {
                // It is reported when the rule is read.
            }
        }
        return shown.isEmpty() ? Set.of(Family.IPV4) : shown;
    }

    private void addLine(Rule line, Set<Family> families, Dialect dialect, int number) {
        AclWords words = AclWords.of(line.text());
        Family own = words.family(dialect);
        if (own != null && !families.contains(own)) {
            throw new InputException(
                    own == Family.IPV4 ? "an IPv4 rule in an IPv6 list" : "an IPv6 rule in an IPv4 list");
        }
        addEntries(words, own != null ? Set.of(own) : families, dialect, line.line(), number);
    }

    private void addEntries(AclWords words, Set<Family> families, Dialect dialect, int line, int number) {
        if (dialect == Dialect.ASA && words.isInactive()) {
            return;
        }
        if (words.shown() && words.words().contains("fqdn")) {
            messages.warnOnce(line, Definitions.NAMES_ARE_FIXED);
            return;
        }
        // The two ICMPs number their messages differently, so among rules for both versions each has its own name.
        boolean icmpOfIpv4 = families.size() > 1 && words.words().contains("icmp");
        warnedOfThisRule.clear();
        for (Family family : icmpOfIpv4 ? Set.of(Family.IPV4) : EnumSet.copyOf(families)) {
            new AclRule(words, new Scope(family, dialect, definitions, warning -> warn(line, warning)))
                    .addTo(rules, number);
        }
    }

    private void warn(int line, String warning) {
        if (warning.equals(Definitions.NAMES_ARE_FIXED)) {
            messages.warnOnce(line, warning);
        } else if (warnedOfThisRule.add(warning)) {
            messages.warn(line, warning);
        }
    }

    /** Fragments are left to the implicit deny, since neighbour discovery may not use them (RFC 6980). */
    private void permitNeighbourDiscovery() {
        for (String name : IMPLICIT_IPV6_PERMITS) {
            Box message =
                    RouterIcmp.of(Family.IPV6).parse(name).intersection(Boxes.protocol(Family.IPV6, Transport.ICMPV6));
            rules.add(Space.IPV6, new Entry(message, Verdict.NO_RULE, Action.PERMIT));
        }
    }
}
