package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.IcmpNames;
import io.bitcuts.rules.syntax.PortRange;
import io.bitcuts.rules.syntax.Protocols;
import io.bitcuts.rules.syntax.Services;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/** The options of one rule that read the transport header. A later fragment fails them all, even when negated. */
final class TransportOptions {
    private record Need(String option, IntPredicate protocol, String advice) {}

    private static final int ALL_FLAGS = 0x3F;
    private static final String ANY_ICMP_TYPE = "255";

    private final Family family;
    private final Conditions match;
    private final List<Need> needs = new ArrayList<>();

    TransportOptions(Family family, Conditions match) {
        this.family = family;
        this.match = match;
    }

    /** Takes {@code -m NAME} if it is a transport module. */
    boolean module(String name) {
        switch (name) {
            case "tcp", "udp", "sctp", "dccp", "icmp", "icmp6", "icmpv6" ->
                needProtocol("-m " + name, Protocols.NAMES.parse(name));
            case "multiport" -> needPorts("-m multiport");
            default -> {
                return false;
            }
        }
        return true;
    }

    /** Takes an option and its values if it is a transport option. */
    boolean option(String option, boolean negated, Tokens words) {
        int source = family.sourcePortField();
        int destination = family.destinationPortField();
        switch (option) {
            case "--sport", "--source-port", "--sports", "--source-ports" -> ports(option, negated, words, source);
            case "--dport", "--destination-port", "--dports", "--destination-ports" ->
                ports(option, negated, words, destination);
            case "--ports", "--port" -> ports(option, negated, words, source, destination);
            case "--syn" -> flags(option, negated, "fin,syn,rst,ack", "syn");
            case "--tcp-flags" ->
                flags(option, negated, Arguments.value(words, option), Arguments.value(words, option));
            case "--icmp-type" -> icmp(option, negated, Arguments.value(words, option), Family.IPV4);
            case "--icmpv6-type" -> icmp(option, negated, Arguments.value(words, option), Family.IPV6);
            default -> {
                return false;
            }
        }
        return true;
    }

    /** Checks the options against the rule's {@code -p}, which may have come after them. */
    void check(int protocol) {
        for (Need need : needs) {
            if (!need.protocol().test(protocol)) {
                throw new InputException(need.option() + " needs " + need.advice());
            }
        }
    }

    private void needProtocol(String option, int protocol) {
        needs.add(new Need(option, given -> given == protocol, "-p " + Protocols.NAMES.nameOf(protocol)));
        match.takesLaterFragments = false;
    }

    private void needPorts(String option) {
        needs.add(new Need(option, Transport::hasPorts, "a protocol with ports, as in -p tcp"));
        match.takesLaterFragments = false;
    }

    private void ports(String option, boolean negated, Tokens words, int... fields) {
        needPorts(option);
        List<PortRange> ranges = PortRange.merged(Tokens.split(Arguments.value(words, option), ",").stream()
                .map(TransportOptions::range)
                .toList());
        if (ranges.isEmpty()) {
            throw new InputException(option + " names no port");
        }
        if (fields.length == 1 && ranges.size() == 1) {
            match.require(Boxes.ports(family, fields[0], ranges).getFirst(), negated);
        } else {
            match.require(() -> inAnyField(family, fields, ranges), negated);
        }
    }

    private static List<Box> inAnyField(Family family, int[] fields, List<PortRange> ranges) {
        List<Box> boxes = new ArrayList<>();
        for (int field : fields) {
            boxes.addAll(Boxes.ports(family, field, ranges));
        }
        return boxes;
    }

    private static PortRange range(String text) {
        int colon = text.indexOf(':');
        if (colon < 0) {
            return PortRange.of(port(text));
        }
        return new PortRange(
                colon == 0 ? 0 : port(text.substring(0, colon)),
                colon == text.length() - 1 ? PortRange.MAX_PORT : port(text.substring(colon + 1)));
    }

    private static int port(String text) {
        if (text.length() > 1 && text.charAt(0) == '0' && Character.isDigit(text.charAt(1))) {
            throw new InputException(
                    "port " + Tokens.quote(text) + " has a leading zero, which iptables reads as octal; remove it");
        }
        return Services.PORTS.parse(text);
    }

    private void flags(String option, boolean negated, String examined, String set) {
        needProtocol(option, Transport.TCP);
        int mask = flagBits(examined);
        int value = flagBits(set);
        if ((value & ~mask) == 0) {
            match.require(Boxes.detail(family, value, mask), negated);
        } else {
            match.require(List::of, negated);
        }
    }

    private static int flagBits(String list) {
        int bits = 0;
        for (String name : Tokens.split(Tokens.lower(list), ",")) {
            bits |= switch (name) {
                case "all" -> ALL_FLAGS;
                case "none" -> 0;
                default -> Protocols.TCP_FLAGS.parse(name) & 0xFF;
            };
        }
        return bits;
    }

    private void icmp(String option, boolean negated, String value, Family optionFamily) {
        if (optionFamily != family) {
            throw new InputException(option + " belongs to the other IP version");
        }
        needProtocol(option, family.icmp());
        IcmpNames names = NetfilterIcmp.of(family);
        int slash = value.indexOf('/');
        String type = slash < 0 ? value : value.substring(0, slash);
        if (family == Family.IPV4 && (type.equalsIgnoreCase("any") || type.equals(ANY_ICMP_TYPE))) {
            match.require(Box.all(family), negated);
        } else {
            match.require(slash < 0 ? names.parse(type) : names.parse(type, value.substring(slash + 1)), negated);
        }
    }
}
