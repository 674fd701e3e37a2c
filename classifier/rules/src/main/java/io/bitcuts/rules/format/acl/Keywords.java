package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.syntax.Tokens;
import java.util.Set;

/** The words that have a meaning in a rule. */
final class Keywords {
    private static final Set<String> BEFORE_NAME = Set.of(
            "object-group",
            "object",
            "group-object",
            "addrgroup",
            "portgroup",
            "net-group",
            "port-group",
            "time-range",
            "interface",
            "reflect",
            "evaluate",
            "counter",
            "vrf",
            "track",
            "fqdn");
    private static final Set<String> OF_RULES = Set.copyOf(Tokens.split("""
            any any4 any6 host eq neq lt gt range established fragments log log-input match-any match-all dscp precedence tos
            ttl hop-limit packet-length option routing routing-type hbh hop-by-hop dest-option destopts auth authen tracked
            inactive interval sequence nexthop nexthop1 nexthop2 nexthop3 capture icmp-off icmp-on set wildcard over burst
            per-source per-destination object-group object addrgroup portgroup net-group port-group time-range reflect counter
            """, ""));

    private Keywords() {}

    /** Whether a word is one of some choices, which are separated by single spaces. */
    static boolean among(String word, String choices) {
        for (int at = word.isEmpty() ? -1 : choices.indexOf(word); at >= 0; at = choices.indexOf(word, at + 1)) {
            int end = at + word.length();
            if ((at == 0 || choices.charAt(at - 1) == ' ') && (end == choices.length() || choices.charAt(end) == ' ')) {
                return true;
            }
        }
        return false;
    }

    /** Whether the name that follows is one that the file must define. An ASA's {@code object} may be built in. */
    static boolean namesDefinition(String word) {
        return among(word, "object-group addrgroup portgroup net-group port-group time-range");
    }

    static boolean takesName(String word) {
        return BEFORE_NAME.contains(word);
    }

    /** Whether a word has a meaning of its own after a rule's protocol, and so is no port's name and no tag. */
    static boolean isKeyword(String word) {
        return OF_RULES.contains(word) || TcpFlags.isKeyword(word) || Unsupported.isKnown(word);
    }

    static boolean endsKeyword(String word) {
        return OF_RULES.stream().anyMatch(keyword -> keyword.endsWith(word));
    }
}
