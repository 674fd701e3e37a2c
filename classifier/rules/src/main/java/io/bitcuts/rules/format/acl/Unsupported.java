package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.syntax.Tokens;

/** The keywords that routers honour and this product cannot. */
final class Unsupported {
    private Unsupported() {}

    static boolean isKnown(String word) {
        return !reason(word).isEmpty();
    }

    static void refuseIfKnown(String word) {
        if (isKnown(word)) {
            throw new InputException(Tokens.quote(word) + " cannot be honoured: " + reason(word));
        }
    }

    private static String reason(String word) {
        return switch (word) {
            case "evaluate" -> "reflexive lists are not kept; remove it, and let replies in with --stateful";
            case "dynamic" -> "nobody logs in to open it";
            case "rate-limit", "police" -> "write 'deny ... over N/second' in its place";
            case "fqdn" ->
                "host names are not looked up; give the output of 'show access-list', which has the addresses";
            case "user", "user-group", "object-group-user", "security-group", "object-group-security" ->
                "a packet does not show its user or security group";
            case "advanced" -> "Firepower leaves the verdict to its inspection engine";
            case "rename" -> "give the list as the ASA shows it";
            case "field-set" -> "Arista's field sets are not read; write an object group";
            case "flow-label",
                    "ecn",
                    "dest-option-type",
                    "mobility",
                    "mobility-type",
                    "undetermined-transport",
                    "fragment-type",
                    "fragment-offset",
                    "nexthop-group",
                    "udf",
                    "http-method",
                    "tcp-option-length",
                    "tcp-flags-mask",
                    "nve",
                    "vni",
                    "payload",
                    "inner",
                    "cos" -> "rules cannot test that part of a packet";
            default -> "";
        };
    }
}
