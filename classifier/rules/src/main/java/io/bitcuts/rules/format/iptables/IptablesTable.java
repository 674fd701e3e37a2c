package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.Hook;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The chains of one table, and the signs of which IP version it belongs to. */
final class IptablesTable {
    /** A rule not yet read, with its number among the file's rules. */
    record Line(int rule, int line, String text) {}

    /** A chain as the file has built it so far. */
    static final class Lines {
        final String name;
        final @Nullable Hook hook;
        final List<Line> rules = new ArrayList<>();

        @Nullable
        Action policy;

        private Lines(String name, @Nullable Hook hook) {
            this.name = name;
            this.hook = hook;
        }
    }

    static final Map<String, Integer> PRIORITIES =
            Map.of("raw", -300, "mangle", -150, "nat", -100, "filter", 0, "security", 50);

    final String name;
    final int line;

    /** Counts the outputs of iptables-save in the file. The tables of one are of one IP version. */
    final int dump;

    final VersionSigns signs;
    final Map<String, Lines> chains = new LinkedHashMap<>();

    IptablesTable(String name, int line, int dump, @Nullable Family signed) {
        this.name = name;
        this.line = line;
        this.dump = dump;
        this.signs = new VersionSigns(signed);
        Set<Hook> hooks = switch (name) {
            case "raw" -> EnumSet.of(Hook.PREROUTING, Hook.OUTPUT);
            case "mangle", "nat" -> EnumSet.range(Hook.PREROUTING, Hook.POSTROUTING);
            default -> EnumSet.range(Hook.INPUT, Hook.OUTPUT);
        };
        hooks.forEach(hook -> chains.put(hook.name(), new Lines(hook.name(), hook)));
    }

    /** Letter case counts only between user chains, where it can tell two apart. */
    @Nullable
    Lines find(String chain) {
        Lines exact = chains.get(chain);
        Lines upper = exact != null ? null : chains.get(chain.toUpperCase(Locale.ROOT));
        return upper != null && upper.hook != null ? upper : exact;
    }

    Lines get(String chain) {
        Lines found = find(chain);
        if (found == null) {
            throw new InputException("chain " + Tokens.quote(chain) + " has not been declared");
        }
        return found;
    }

    void declare(String chain) {
        Lines known = chains.putIfAbsent(chain, new Lines(chain, null));
        if (known != null && known.hook == null) {
            throw new InputException("chain " + Tokens.quote(chain) + " is declared twice");
        }
    }

    void setPolicy(String chain, String policy) {
        Lines found = find(chain);
        if (found == null || found.hook == null) {
            throw new InputException("only the table's built-in chains have a policy, not " + Tokens.quote(chain));
        }
        found.policy = switch (Tokens.lower(policy)) {
            case "accept" -> Action.PERMIT;
            case "drop" -> Action.DENY;
            default -> throw new InputException("a policy is ACCEPT or DROP, not " + Tokens.quote(policy));
        };
    }
}
