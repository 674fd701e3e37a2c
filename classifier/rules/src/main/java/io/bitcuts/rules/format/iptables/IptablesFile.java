package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.format.chains.BaseChain;
import io.bitcuts.rules.format.chains.Chain;
import io.bitcuts.rules.format.chains.ChainRule;
import io.bitcuts.rules.format.chains.Facts;
import io.bitcuts.rules.format.chains.Firewall;
import io.bitcuts.rules.format.chains.Hook;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.format.chains.Place;
import io.bitcuts.rules.format.chains.RuleDraft;
import io.bitcuts.rules.format.chains.Translations;
import io.bitcuts.rules.format.ipset.Ipsets;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Messages;
import io.bitcuts.rules.text.StoredLines;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the output of iptables-save, of ip6tables-save, or of both one after the other. */
public final class IptablesFile implements Firewall {
    private static final Pattern IPV6_NAME = Pattern.compile("(?i)(ip6tables|[._-](ip)?v6\\b)[^/]*$");

    private static final Pattern SHARES = Pattern.compile("hashlimit|--add-set", Pattern.CASE_INSENSITIVE);

    private final ReadOptions options;
    private final RuleCollector rules;
    private final Messages messages;
    private final Ipsets sets;
    private final Translations translations;
    private final Map<Family, Map<String, IptablesTable>> tables = new EnumMap<>(Family.class);
    private final Map<Family, RateMatches> rates = new EnumMap<>(Family.class);
    private final Map<IptablesTable.Lines, Chain> chains = new HashMap<>();

    /** {@code sets} has those of {@code --ipsets}. */
    public IptablesFile(StoredLines lines, Ipsets sets, ReadOptions options, RuleCollector rules) {
        this.options = options;
        this.rules = rules;
        this.messages = rules.messages();
        this.sets = sets;
        SaveFile file = new SaveFile(lines, sets, rules);
        translations = file.translations;
        boolean filters = file.tables.stream().anyMatch(table -> !table.name.equals("nat"));
        if (!filters && (file.tables.isEmpty() || options.chain() == null)) {
            throw messages.fatal("has no filter table");
        }
        Map<Integer, Family> guesses = new HashMap<>();
        for (IptablesTable table : file.tables) {
            Family family = options.format() == Format.IP6TABLES ? Family.IPV6 : table.signs.certain();
            if (family == null) {
                family = guesses.computeIfAbsent(
                        table.dump,
                        dump -> familyOf(file.tables.stream()
                                .filter(each -> each.dump == dump)
                                .toList()));
            }
            Map<String, IptablesTable> own = tables.computeIfAbsent(family, _ -> new HashMap<>());
            if (!table.name.equals("nat") && own.put(table.name, table) != null) {
                throw messages.fatal(
                        "has a second " + table.name + " table for the same IP version, at line " + table.line);
            }
        }
        tables.values().removeIf(own -> filters && own.isEmpty());
        tables.forEach((family, own) -> own.values().stream()
                .flatMap(table -> table.chains.values().stream())
                .flatMap(chain -> chain.rules.stream())
                .filter(line -> SHARES.matcher(line.text()).find())
                .sorted(Comparator.comparingInt(IptablesTable.Line::rule))
                .forEach(line -> survey(line, rates(family))));
    }

    /** Notes what a rule shares with others, whether it is in force or not. */
    private void survey(IptablesTable.Line line, RateMatches limits) {
        try {
            RuleWords words = words(line);
            words.matches.stream()
                    .filter(match -> match.name.equals("hashlimit"))
                    .forEach(limits::expect);
            Extension target = words.target;
            if (target != null && target.has("add-set")) {
                sets.expectAdditions(
                        target.value("add-set", ""),
                        target.has("timeout") ? target.number("timeout", 0, Literals.MAX_32_BITS) : null);
            }
        } catch (InputException reportedIfInForce) {
            // Such a rule shares nothing.
        }
    }

    private RateMatches rates(Family family) {
        return rates.computeIfAbsent(family, _ -> new RateMatches());
    }

    private static RuleWords words(IptablesTable.Line line) {
        return new RuleWords(
                Objects.requireNonNull(Command.of(Arguments.of(line.text()))).specification());
    }

    public static boolean recognizes(String line) {
        return SaveFile.recognizes(line);
    }

    /** Whether a rule's text alone shows that it leads to another chain. */
    public static boolean showsJump(String text) {
        Command command = text.indexOf('-') < 0 ? null : Command.of(Arguments.leniently(text));
        List<String> words = command == null ? List.of() : command.rest();
        for (int at = 1; at < words.size(); at++) {
            String option = Tokens.lower(words.get(at - 1));
            if (Arguments.TARGET_OPTIONS.contains(option)) {
                return !Targets.staysInChain(words.get(at));
            }
        }
        return false;
    }

    private Family familyOf(List<IptablesTable> dump) {
        Optional<Family> shown = dump.stream()
                .map(table -> table.signs.certain())
                .filter(Objects::nonNull)
                .findFirst();
        if (shown.isPresent() || options.format() != null) {
            return shown.orElse(Family.IPV4);
        }
        boolean ipv6 = IPV6_NAME.matcher(rules.name()).find()
                || dump.stream().anyMatch(table -> table.signs.hinted() == Family.IPV6);
        messages.warn(
                dump.getFirst().line,
                ipv6
                        ? "only the file's name or '-p icmpv6' shows the IP version, so IPv6 is taken; --format iptables says IPv4"
                        : "nothing shows the IP version, so IPv4 is taken; --format ip6tables says IPv6");
        return ipv6 ? Family.IPV6 : Family.IPV4;
    }

    @Override
    public List<Family> families() {
        return List.copyOf(tables.keySet());
    }

    @Override
    public List<BaseChain> baseChains(Family family) {
        List<BaseChain> all = new ArrayList<>();
        for (IptablesTable table : tables.getOrDefault(family, Map.of()).values()) {
            for (IptablesTable.Lines lines : table.chains.values()) {
                // A filter chain whose policy is not in the file denies, but only once something else has chosen it.
                boolean denies = table.name.equals("filter")
                        && (!lines.rules.isEmpty() || lines.name.equalsIgnoreCase(options.chain()));
                Action policy = lines.policy != null ? lines.policy : denies ? Action.DENY : Action.PERMIT;
                if (lines.hook != null) {
                    all.add(new BaseChain(
                            chain(table, lines),
                            Place.at(table.line),
                            lines.hook,
                            Objects.requireNonNull(IptablesTable.PRIORITIES.get(table.name)),
                            policy,
                            false,
                            List.of(),
                            !lines.rules.isEmpty()));
                }
            }
        }
        return all;
    }

    @Override
    public @Nullable Chain chain(Family family, String name) {
        IptablesTable filter = tables.getOrDefault(family, Map.of()).get("filter");
        IptablesTable.Lines lines = filter == null ? null : filter.find(name);
        if (filter == null || lines == null) {
            throw messages.fatal("the filter table has no chain " + Tokens.quote(name));
        }
        return chain(filter, lines);
    }

    @Override
    public Translations translations() {
        return translations;
    }

    @Override
    public void chosen(Hook hook) {
        for (Map<String, IptablesTable> own : tables.values()) {
            IptablesTable filter = own.get("filter");
            IptablesTable.Lines lines = filter == null ? null : filter.find(hook.name());
            if (filter != null && lines != null && lines.policy == null) {
                messages.warn(
                        filter.line, "chain " + Tokens.quote(lines.name) + " has no policy, so the default is to deny");
            }
        }
    }

    private Chain chain(IptablesTable table, IptablesTable.Lines lines) {
        return chains.computeIfAbsent(lines, _ -> new Chain(lines.name) {
            @Override
            protected List<ChainRule> read(Facts facts) {
                List<ChainRule> read = new ArrayList<>();
                lines.rules.forEach(line -> messages.attempt(line.line(), () -> add(table, line, facts, read)));
                return read;
            }
        });
    }

    private void add(IptablesTable table, IptablesTable.Line line, Facts facts, List<ChainRule> read) {
        RuleWords words = words(line);
        if (RuleParser.isForeign(words, facts.family())) {
            messages.warnOnce(
                    line.line(),
                    facts.family() == Family.IPV4
                            ? "the table is read as IPv4, so rules with -6 are not in force"
                            : "the table is read as IPv6, so rules with -4 are not in force");
            return;
        }
        RuleDraft draft = new RuleDraft(line.rule(), Place.at(line.line()), facts);
        read.add(new RuleParser(draft, sets, rates(facts.family())).read(words, name -> {
            IptablesTable.Lines callee = table.find(name);
            if (callee != null && callee.hook != null) {
                throw new InputException("a rule cannot lead to the built-in chain " + callee.name);
            }
            return callee == null ? null : chain(table, callee);
        }));
    }
}
