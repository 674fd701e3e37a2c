package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.syntax.Tokens;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the user has fixed about every packet. Null is not fixed, and an empty interface is none. */
record FixedFacts(
        @Nullable String in, @Nullable String out, @Nullable List<String> states) {
    private static final Set<String> STATES =
            Set.of("new", "established", "related", "invalid", "untracked", "snat", "dnat");

    /** A packet in INPUT leaves by no interface, and one in OUTPUT came by none. */
    static FixedFacts of(ReadOptions options, Chain start) {
        return new FixedFacts(
                start.name.equals("OUTPUT") ? "" : options.inInterface(),
                start.name.equals("INPUT") ? "" : options.outInterface(),
                options.assumeState() == null ? null : states(options.assumeState()));
    }

    static List<String> states(String list) {
        List<String> states = Tokens.split(Tokens.lower(list), ",");
        if (states.isEmpty() || !STATES.containsAll(states)) {
            throw new InputException("connection state " + Tokens.quote(list)
                    + " is not among NEW, ESTABLISHED, RELATED, INVALID, UNTRACKED, SNAT and DNAT");
        }
        return states;
    }

    static boolean interfaceMatches(String pattern, String name) {
        return pattern.endsWith("+")
                ? name.startsWith(pattern.substring(0, pattern.length() - 1))
                : name.equals(pattern);
    }
}
