package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.Hook;
import io.bitcuts.rules.format.chains.Place;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A table as the file has built it so far. */
final class NftablesTable {
    /** A rule not yet read, with its number among the file's rules. */
    record Line(int number, List<Token> tokens, Statement statement) {}

    /** A chain as the file has built it so far. */
    static final class Lines {
        final String name;
        final List<Line> rules = new ArrayList<>();
        Place place;
        boolean translates;
        int priority;

        /** Counts the file's base chains, since of two with one priority the kernel runs the later first. */
        int order;

        Action policy = Action.PERMIT;
        boolean hasPolicy;
        List<String> devices = List.of();

        @Nullable
        Hook hook;

        Lines(String name, Place place) {
            this.name = name;
            this.place = place;
        }
    }

    static final Set<String> FAMILIES = Set.of("ip", "ip6", "inet", "bridge", "netdev", "arp");

    final String family;
    final String name;
    final Map<String, Lines> chains = new LinkedHashMap<>();
    final Map<String, NamedSet> sets = new LinkedHashMap<>();

    /** What follows {@code rate} in each named limit. */
    final Map<String, List<Token>> limits = new HashMap<>();

    boolean dormant;

    NftablesTable(String family, String name) {
        this.family = family;
        this.name = name;
    }

    boolean sees(Family version) {
        return !dormant && !family.equals("arp") && !family.equals(version == Family.IPV4 ? "ip6" : "ip");
    }

    Lines chain(String chain) {
        return declared(chains.get(chain), "chain", chain);
    }

    NamedSet set(String set) {
        return declared(sets.get(set), "set", set);
    }

    /** A name that no other table's object has. */
    String qualify(String object) {
        return family + "/" + name + "/" + object;
    }

    static <T> T declared(@Nullable T found, String kind, String name) {
        if (found == null) {
            throw new InputException(kind + " " + Tokens.quote(name) + " has not been declared");
        }
        return found;
    }
}
