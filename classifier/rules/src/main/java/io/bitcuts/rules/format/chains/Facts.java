package io.bitcuts.rules.format.chains;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Tokens;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is the same for every packet in one base chain. Null is not fixed, and an empty interface is none.
 *
 * @param route the hook that the user chose; null for a chain that no hook runs
 * @param states those of {@code --assume-state}, in lower case
 * @param beforeTracker whether the chain runs before a packet has been given its connection
 * @param routed whether the kernel has already taken one from the TTL
 */
public record Facts(
        Family family,
        @Nullable Hook route,
        @Nullable String in,
        @Nullable String out,
        @Nullable List<String> states,
        boolean beforeTracker,
        boolean routed) {
    private static final Set<String> STATES =
            Set.of("new", "established", "related", "invalid", "untracked", "snat", "dnat");

    /** No interface is known by which a packet leaves until it has been routed, and the host's own came by none. */
    static Facts of(ReadOptions options, Family family, @Nullable Hook route, @Nullable BaseChain base) {
        return new Facts(
                family,
                route,
                route == Hook.OUTPUT ? "" : options.inInterface(),
                base != null && base.hook().compareTo(Hook.INPUT) <= 0 ? "" : options.outInterface(),
                options.assumeState() == null ? null : states(options.assumeState()),
                base != null && base.precedesTracker(),
                route == Hook.FORWARD
                        && base != null
                        && !base.bridged()
                        && base.hook().compareTo(Hook.FORWARD) >= 0);
    }

    /** Reads a list of states with commas. */
    public static List<String> states(String list) {
        List<String> states = Tokens.split(Tokens.lower(list), ",");
        if (states.isEmpty() || !STATES.containsAll(states)) {
            throw new InputException("connection state " + Tokens.quote(list)
                    + " is not among NEW, ESTABLISHED, RELATED, INVALID, UNTRACKED, SNAT and DNAT");
        }
        return states;
    }
}
