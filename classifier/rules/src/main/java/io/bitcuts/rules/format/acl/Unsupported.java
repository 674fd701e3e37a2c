package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.syntax.Tokens;

/** The keywords that routers honour and this product cannot. */
final class Unsupported {
    private Unsupported() {}

    static void refuseIfKnown(String word) {
        String reason = switch (Tokens.lower(word)) {
            case "object-group", "object", "addrgroup", "portgroup", "net-group", "port-group", "field-set" ->
                "object groups are not expanded; write a rule for each member";
            case "time-range" -> "rules cannot depend on the time";
            case "reflect", "evaluate", "dynamic", "tracked" ->
                "no connection state is kept; 'established' tests TCP's flags instead";
            case "rate-limit", "police" -> "rates are not measured";
            case "dscp", "precedence", "tos", "ttl", "hop-limit", "option", "packet-length", "flow-label" ->
                "that header field is not among those that rules can test";
            case "routing", "routing-type", "dest-option", "dest-option-type", "hbh", "mobility", "auth" ->
                "IPv6 extension headers are stepped over, not tested";
            case "vlan", "undetermined-transport", "nexthop-group", "capture", "udf", "http-method" ->
                "rules test addresses, protocol, ports, TCP flags and ICMP types only";
            default -> "";
        };
        if (!reason.isEmpty()) {
            throw new InputException(Tokens.quote(word) + " cannot be honoured: " + reason);
        }
    }
}
