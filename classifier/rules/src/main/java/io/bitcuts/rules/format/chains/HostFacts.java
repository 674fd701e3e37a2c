package io.bitcuts.rules.format.chains;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.ConnectionState;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.Tokens;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Conditions that ask the kernel's host and not the packet, as they read on a wire. docs/linux-rules.md lists them. */
public final class HostFacts {
    private static final String LOOPBACK = "lo";
    private static final long BROADCAST_MAC = 0xFFFF_FFFF_FFFFL;
    private static final long GROUP_BIT = 1L << 40;

    private HostFacts() {}

    /** Whether the interface has this name, or starts with it. No port is the loopback interface. */
    public static boolean isInterface(RuleDraft rule, boolean outgoing, String name, boolean prefix) {
        String fixed = outgoing ? rule.facts.out() : rule.facts.in();
        String flag = outgoing ? "--out-interface" : "--in-interface";
        if (fixed == null) {
            if (prefix ? !name.isEmpty() : !name.equals(LOOPBACK)) {
                throw new InputException("interface " + Tokens.quote(name)
                        + " is tested; name the ports with --interfaces, or fix it with " + flag);
            }
            return prefix;
        }
        boolean fits = prefix ? fixed.length() >= name.length() : fixed.length() == name.length();
        if (fits && !fixed.startsWith(name) && fixed.regionMatches(true, 0, name, 0, name.length())) {
            throw new InputException(
                    "interface " + Tokens.quote(name) + " differs from " + flag + " only in letter case");
        }
        return fits && fixed.startsWith(name);
    }

    /** The states are as {@link Facts#states} gives them, and any one is enough. */
    public static void requireState(RuleDraft rule, Collection<String> names, boolean negated) {
        if (names.contains("snat") || names.contains("dnat")) {
            rule.key().testsTranslation = true;
        }
        List<String> assumed = rule.facts.states();
        if (assumed != null) {
            rule.key().require(Collections.disjoint(names, assumed) == negated);
            return;
        }
        Set<ConnectionState> states = EnumSet.noneOf(ConnectionState.class);
        for (ConnectionState state : ConnectionState.values()) {
            // Until the tracker has run a packet has no connection, which the kernel calls invalid.
            boolean unknown = rule.facts.beforeTracker() && state != ConnectionState.UNTRACKED;
            if (names.contains(unknown ? "invalid" : Tokens.lower(state.name())) != negated) {
                states.add(state);
            }
        }
        if (states.isEmpty()) {
            rule.key().require(false);
        } else if (states.size() < ConnectionState.values().length) {
            rule.test(Condition.inState(states), false);
        }
    }

    /** What asks about a packet's connection fails for a packet that has none. */
    public static void requireConnection(RuleDraft rule) {
        requireState(rule, List.of("new", "established", "related"), false);
    }

    /** NOTRACK comes too late once the tracker has run. */
    public static void untrack(RuleDraft rule) {
        if (rule.facts.beforeTracker() && rule.facts.states() == null) {
            rule.perform(new Condition.Untrack());
        }
    }

    /** No mark is kept for a connection, which is right until a rule sets one. */
    public static long connectionMark(RuleDraft rule) {
        rule.tests(Variable.CONNECTION_MARK);
        rule.assume("a connection's mark is always 0 here");
        return 0;
    }

    /** The types are the routing table's, in lower case. The host is the destination in INPUT, and the source in OUTPUT. */
    public static void requireAddressType(
            RuleDraft rule, boolean destination, Collection<String> types, boolean negated) {
        Hook route = rule.facts.route();
        boolean own = route == (destination ? Hook.INPUT : Hook.OUTPUT);
        if ((route == null || !Hook.ROUTES.contains(route)) && types.contains("local") != types.contains("unicast")) {
            rule.refuse("whether an address is the host's is known only with --chain INPUT, FORWARD or OUTPUT");
        }
        boolean ipv4 = rule.family() == Family.IPV4;
        if (ipv4 && types.contains("broadcast")) {
            rule.assume("the host's subnets are not known, so their broadcast addresses count as ordinary ones");
        }
        boolean ordinary = types.contains(own ? "local" : "unicast");
        List<String> special = ipv4
                ? List.of(
                        "multicast 224.0.0.0/4", "broadcast 255.255.255.255", "broadcast 0.0.0.0", "local 127.0.0.0/8")
                : List.of("multicast ff00::/8", "local ::1", "unspec ::");
        int field =
                destination ? rule.family().destinationField() : rule.family().sourceField();
        List<Box> exceptions = special.stream()
                .map(row -> Tokens.split(row, ""))
                .filter(row -> types.contains(row.getFirst()) != ordinary)
                .map(row -> Network.parse(row.getLast()).restrict(Box.all(rule.family()), field))
                .toList();
        rule.key().require(exceptions, ordinary != negated);
    }

    /** A frame's kind by its destination MAC address. One that is not a group's is taken to be for the host. */
    public static void requireFrameKind(RuleDraft rule, boolean unicast, boolean broadcast, boolean multicast) {
        Condition toAll = Condition.between(Field.DESTINATION_MAC, BROADCAST_MAC, BROADCAST_MAC);
        Condition toGroup = Condition.masked(Field.DESTINATION_MAC, GROUP_BIT, GROUP_BIT);
        Condition toSome = new Condition.Not(List.of(Condition.anyOf(List.of(toAll, Condition.not(toGroup)))));
        if (broadcast == unicast && multicast == unicast) {
            rule.key().require(unicast);
        } else {
            rule.test(broadcast == multicast ? toGroup : broadcast == unicast ? toSome : toAll, unicast);
        }
    }

    /** Takes the truth of a reading. A rule that it makes false stays in force, so that the user is told of it. */
    public static void require(RuleDraft rule, boolean holds) {
        rule.key().require(Box.all(rule.family()), !holds);
    }

    /** Whether the host has a route back to the source. */
    public static boolean passesReversePath(RuleDraft rule) {
        rule.assume("the host's routes are not known, so every source passes the reverse-path test");
        return true;
    }

    /** Whether the host has decrypted the packet, or will encrypt it. */
    public static boolean isIpsec(RuleDraft rule) {
        rule.assume("nothing is decrypted or encrypted here, so no packet has an IPsec policy");
        return false;
    }

    /** Whether the packet crosses a bridge of the host. */
    public static boolean isBridged(RuleDraft rule) {
        rule.assume("packets are taken to be routed, so none has a bridge port");
        return false;
    }

    /** Whether a helper such as FTP's expected the connection. */
    public static boolean hasHelper(RuleDraft rule) {
        rule.assume("there are no connection helpers, so no packet has one");
        return false;
    }
}
