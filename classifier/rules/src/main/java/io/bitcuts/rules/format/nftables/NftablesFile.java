package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.Attachments;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.format.chains.BaseChain;
import io.bitcuts.rules.format.chains.Chain;
import io.bitcuts.rules.format.chains.ChainRule;
import io.bitcuts.rules.format.chains.Facts;
import io.bitcuts.rules.format.chains.Firewall;
import io.bitcuts.rules.format.chains.Hook;
import io.bitcuts.rules.format.chains.Translations;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Messages;
import io.bitcuts.rules.text.StoredLines;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads nftables.conf, or the output of {@code nft list ruleset}. */
public final class NftablesFile implements Firewall {
    private static final Pattern START = Pattern.compile(
            "(?i)table\\s+((ip6?|inet|bridge|netdev|arp)\\s+\\S.*|[\\w.-]+\\s*(\\{.*)?)|flush\\s+ruleset\\b.*"
                    + "|(re)?define\\s+[\\w.-]+\\s*=.*|include\\s+\".*|(nft\\s+)?(add|create|insert|delete|destroy|flush)\\s+(table|chain|rule)\\s.*");

    private final RuleCollector rules;
    private final Messages messages;
    private final List<NftablesTable> tables;
    private final Translations translations = new Translations();
    private final Map<NftablesTable.Lines, Chain> chains = new HashMap<>();

    public NftablesFile(StoredLines lines, Attachments attachments, RuleCollector rules) {
        this.rules = rules;
        this.messages = rules.messages();
        tables = List.copyOf(new Ruleset(Script.read(lines, attachments, messages), rules).tables.values());
        messages.throwIfErrors();
        if (tables.isEmpty()) {
            throw messages.fatal("the file is empty: it holds no table");
        }
        Map<String, Long> uses = tables.stream()
                .flatMap(table -> table.sets.keySet().stream())
                .collect(Collectors.groupingBy(name -> name, Collectors.counting()));
        for (NftablesTable table : tables) {
            table.sets
                    .values()
                    .forEach(set ->
                            set.publicName = uses.getOrDefault(set.name, 0L) > 1 ? table.qualify(set.name) : set.name);
            table.chains.values().forEach(chain -> chain.rules.forEach(rule -> survey(table, chain, rule)));
        }
    }

    public static boolean recognizes(String line) {
        return START.matcher(line).matches();
    }

    /** The patterns that a line includes. */
    public static List<String> includes(String line) {
        List<Token> tokens = new ArrayList<>();
        try {
            if (Tokens.lower(line).contains("include")) {
                Lexer.split(line.strip(), (token, _) -> tokens.add(token));
            }
        } catch (InputException reportedWhenRead) {
            return List.of();
        }
        return IntStream.range(1, tokens.size())
                .filter(at -> tokens.get(at - 1).keyword().equals("include")
                        && tokens.get(at).quoted())
                .mapToObj(at -> tokens.get(at).text())
                .toList();
    }

    private void survey(NftablesTable table, NftablesTable.Lines chain, NftablesTable.Line rule) {
        Meters.noteWriters(table, rule.tokens(), 0);
        if (chain.translates) {
            translations.addRule(rule.statement().place());
        }
        for (Cursor words = new Cursor(rule.tokens()); words.hasNext(); words.skip(1)) {
            if (words.accept("dnat")) {
                words.accept("ip", "ip6");
                words.accept("to");
                translations.addDestination(words.token(0).text());
            }
        }
    }

    @Override
    public List<Family> families() {
        return List.of(Family.values());
    }

    @Override
    public List<BaseChain> baseChains(Family family) {
        SortedMap<Integer, BaseChain> all = new TreeMap<>(Comparator.reverseOrder());
        for (NftablesTable table : tables) {
            for (NftablesTable.Lines lines : table.chains.values()) {
                if (lines.hook != null && !lines.translates && table.sees(family)) {
                    all.put(
                            lines.order,
                            new BaseChain(
                                    chain(table, lines),
                                    lines.place,
                                    lines.hook,
                                    lines.priority,
                                    lines.policy,
                                    table.family.equals("bridge"),
                                    lines.devices,
                                    !lines.rules.isEmpty()));
                }
            }
        }
        return List.copyOf(all.values());
    }

    @Override
    public @Nullable Chain chain(Family family, String name) {
        List<NftablesTable> holders = tables.stream()
                .filter(table -> table.sees(family) && table.chains.containsKey(name))
                .toList();
        if (holders.size() > 1) {
            throw messages.fatal(
                    "several tables have a chain " + Tokens.quote(name) + "; choose a hook, as in --chain input");
        }
        return holders.isEmpty()
                ? null
                : chain(holders.getFirst(), holders.getFirst().chain(name));
    }

    @Override
    public Translations translations() {
        return translations;
    }

    @Override
    public void chosen(Hook hook) {
        tables.stream()
                .filter(table -> !table.dormant)
                .forEach(table -> table.chains.values().forEach(chain -> refuseLostDrops(chain, hook)));
        List<BaseChain> onTheWay = families().stream()
                .flatMap(family -> baseChains(family).stream())
                .filter(base -> hook.way().contains(base.hook()))
                .toList();
        if (onTheWay.isEmpty()) {
            messages.warn(
                    Messages.NO_LINE,
                    "no filter chain is on the way through " + Tokens.lower(hook.name())
                            + ", so every packet is permitted");
        }
        if (onTheWay.stream().map(BaseChain::bridged).distinct().count() > 1) {
            messages.warn(
                    Messages.NO_LINE,
                    "a packet must pass both the bridge's chains and IP's, though the kernel either bridges or routes it");
        }
        if (tables.stream()
                .anyMatch(table -> Set.of("arp", "bridge", "netdev").contains(table.family)
                        && table.chains.values().stream()
                                .anyMatch(chain -> !chain.rules.isEmpty() || !chain.policy.passes()))) {
            messages.warn(Messages.NO_LINE, "rules see only IPv4 and IPv6; --arp and --non-ip decide other frames");
        }
    }

    /** Neither a chain without a hook nor a nat chain is read, so neither may be meant to drop. */
    private void refuseLostDrops(NftablesTable.Lines chain, Hook chosen) {
        if (chain.hook == null && chain.hasPolicy) {
            messages.error(
                    chain.place.line(),
                    chain.place.say("chain " + Tokens.quote(chain.name)
                            + " has a policy but no hook; add a line such as 'type filter hook input priority 0;'"));
        } else if (chain.translates && chosen.way().contains(chain.hook)) {
            Stream.concat(
                            Stream.of(chain.place).filter(_ -> !chain.policy.passes()),
                            chain.rules.stream()
                                    .filter(rule -> rule.tokens().stream()
                                            .anyMatch(token -> token.keyword().matches("drop|reject")))
                                    .map(rule -> rule.statement().place()))
                    .findFirst()
                    .ifPresent(place -> messages.error(
                            place.line(),
                            place.say("a nat chain is not applied, so move this drop to a filter chain")));
        }
    }

    private Chain chain(NftablesTable table, NftablesTable.Lines lines) {
        return chains.computeIfAbsent(lines, _ -> new Chain(lines.name) {
            @Override
            protected List<ChainRule> read(Facts facts) {
                Lookups lookups = new Lookups(table, rules);
                return lines.rules.stream()
                        .flatMap(line -> new RuleReader(table, lookups, callee -> chain(table, callee), line)
                                .read(facts).stream())
                        .toList();
            }
        });
    }
}
