package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.Conditions;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.format.chains.RuleDraft;
import io.bitcuts.rules.format.iptables.Extension.Option;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.IcmpNames;
import io.bitcuts.rules.syntax.PortRange;
import io.bitcuts.rules.syntax.Protocols;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.List;

/** The matches that read the transport header. A later fragment fails them all, even when negated. */
final class TransportOptions {
    private static final int ALL_FLAGS = 0x3F;
    private static final String ANY_ICMP_TYPE = "255";

    private final Family family;
    private final Conditions match;
    private final int protocol;

    /** {@code protocol} is the rule's {@code -p}. */
    TransportOptions(RuleDraft rule, int protocol) {
        this.family = rule.family();
        this.match = rule.key();
        this.protocol = protocol;
    }

    void read(Extension extension, boolean implied) {
        match.requireLaterFragment(false);
        if (extension.name.equals("multiport")) {
            needPorts("-m multiport");
        } else if (!implied) {
            needProtocol("-m " + extension.name, Protocols.NAMES.parse(extension.name));
        }
        for (Option option : extension.options) {
            switch (option.name()) {
                case "sport", "sports" -> ports(option, family.sourcePortField());
                case "dport", "dports" -> ports(option, family.destinationPortField());
                case "ports" -> ports(option, family.sourcePortField(), family.destinationPortField());
                case "syn" -> flags(option, "fin,syn,rst,ack", "syn");
                case "tcp-flags" ->
                    flags(option, option.value(), option.values().getLast());
                case "icmp-type" -> icmp(option, Family.IPV4);
                default -> icmp(option, Family.IPV6);
            }
        }
    }

    private void needProtocol(String option, int needed) {
        if (protocol != needed) {
            throw new InputException(option + " needs -p " + Protocols.NAMES.nameOf(needed));
        }
    }

    private void needPorts(String option) {
        if (!Transport.hasPorts(protocol)) {
            throw new InputException(option + " needs a protocol with ports, as in -p tcp");
        }
    }

    void ports(Option option, int... fields) {
        needPorts("--" + option.name());
        List<PortRange> ranges = PortRange.merged(Tokens.split(option.value(), ",").stream()
                .map(TransportOptions::range)
                .toList());
        if (ranges.isEmpty()) {
            throw new InputException("--" + option.name() + " names no port");
        }
        Family own = family;
        if (fields.length == 1 && ranges.size() == 1) {
            match.require(Boxes.ports(own, fields[0], ranges), option.negated());
        } else {
            match.require(() -> inAnyField(own, fields, ranges), option.negated());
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
            return PortRange.of(Literals.port(text));
        }
        return new PortRange(
                colon == 0 ? 0 : Literals.port(text.substring(0, colon)),
                colon == text.length() - 1 ? PortRange.MAX_PORT : Literals.port(text.substring(colon + 1)));
    }

    private void flags(Option option, String examined, String set) {
        needProtocol("--" + option.name(), Transport.TCP);
        int mask = flagBits(examined);
        int value = flagBits(set);
        match.require((value & ~mask) == 0 ? List.of(Boxes.detail(family, value, mask)) : List.of(), option.negated());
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

    private void icmp(Option option, Family optionFamily) {
        if (optionFamily != family) {
            throw new InputException("--" + option.name() + " belongs to the other IP version");
        }
        needProtocol("--" + option.name(), family.icmp());
        IcmpNames names = NetfilterIcmp.of(family);
        String value = Literals.unambiguous(option.value());
        int slash = value.indexOf('/');
        String type = slash < 0 ? value : value.substring(0, slash);
        if (family == Family.IPV4 && (type.equalsIgnoreCase("any") || type.equals(ANY_ICMP_TYPE))) {
            match.require(Box.all(family), option.negated());
        } else {
            match.require(
                    slash < 0 ? names.parse(type) : names.parse(type, value.substring(slash + 1)), option.negated());
        }
    }
}
