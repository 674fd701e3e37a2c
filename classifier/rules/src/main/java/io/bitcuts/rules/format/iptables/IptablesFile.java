package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Messages;
import io.bitcuts.rules.text.StoredLines;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the output of iptables-save, of ip6tables-save, or of both one after the other. */
public final class IptablesFile {
    private final ReadOptions options;
    private final RuleCollector rules;
    private final Messages messages;
    private final @Nullable ChainFlow flow;

    private IptablesFile(ReadOptions options, RuleCollector rules, @Nullable ChainFlow flow) {
        this.options = options;
        this.rules = rules;
        this.messages = rules.messages();
        this.flow = flow;
    }

    public static boolean recognizes(String line) {
        return SaveFile.recognizes(line);
    }

    /** {@code flow}, if given, learns what the entries do not show. */
    public static RuleSet read(StoredLines lines, ReadOptions options, RuleCollector rules, @Nullable ChainFlow flow) {
        return new IptablesFile(options, rules, flow).read(SaveFile.filterTables(lines, rules));
    }

    private RuleSet read(List<FilterTable> tables) {
        if (tables.isEmpty()) {
            throw messages.fatal("has no filter table");
        }
        String chain = options.chain() != null ? options.chain() : onlyChainInUse(tables);
        Map<Family, Action> policies = new EnumMap<>(Family.class);
        for (FilterTable table : tables) {
            Family family = familyOf(table);
            if (policies.containsKey(family)) {
                throw messages.fatal("has a second filter table for the same IP version, at line " + table.line);
            }
            policies.put(family, add(table, family, chain));
        }
        Action defaultAction = policies.values().iterator().next();
        policies.forEach((family, policy) -> {
            if (!policy.equals(defaultAction)) {
                Entry rest = new Entry(Box.all(family), Verdict.NO_RULE, policy);
                rules.add(Space.whole(family), rest);
                rules.add(Space.laterFragments(family), rest);
            }
        });
        return rules.finishEvenIfEmpty(defaultAction);
    }

    private String onlyChainInUse(List<FilterTable> tables) {
        List<String> used = Chain.BUILT_IN.stream()
                .filter(name ->
                        tables.stream().anyMatch(table -> !table.get(name).lines.isEmpty()))
                .toList();
        if (used.size() != 1) {
            throw messages.fatal((used.isEmpty() ? "no built-in chain has" : String.join(" and ", used) + " have")
                    + " rules; choose a chain with --chain");
        }
        return used.getFirst();
    }

    private Family familyOf(FilterTable table) {
        Family shown = table.family();
        if (options.format() == Format.IP6TABLES) {
            return Family.IPV6;
        }
        if (shown == null && options.format() == null) {
            messages.warn(table.line, "nothing shows the IP version, so IPv4 is taken; --format ip6tables says IPv6");
        }
        return shown != null ? shown : Family.IPV4;
    }

    /** Gives the chain's policy. */
    private Action add(FilterTable table, Family family, String name) {
        Chain start = table.find(name);
        if (start == null) {
            throw messages.fatal("the filter table has no chain " + Tokens.quote(name));
        }
        if (start.policy == null) {
            messages.warn(table.line, "chain " + Tokens.quote(name) + " has no policy, so the default is to deny");
        }
        Action policy = start.policy != null ? start.policy : Action.DENY;
        Program program = new Program(table, family, start, FixedFacts.of(options, start), messages);
        messages.throwIfErrors();
        for (Space space : List.of(Space.whole(family), Space.laterFragments(family))) {
            new Flattener(program, space, policy, rules, flow).flatten(start);
        }
        if (flow != null) {
            program.explainTo(flow, Space.whole(family));
        }
        return policy;
    }
}
