package io.bitcuts.rules.format.ipset;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.DynamicSet;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.guard.Grouping;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.PortRange;
import io.bitcuts.rules.syntax.Protocols;
import io.bitcuts.rules.syntax.Services;
import io.bitcuts.rules.syntax.Tokens;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** One set, whose members are kept as text unless they are plain addresses. */
final class Ipset {
    private static final Set<String> HARMLESS_WITH_VALUE =
            Set.of("comment", "packets", "bytes", "skbmark", "skbprio", "skbqueue", "timeout");

    final String name;
    final int line;
    final Family family;

    /** As in {@code hash:ip,port}, where {@code net} reads as {@code ip}. */
    final List<String> dimensions;

    /** The members of a set of addresses. */
    final Set<Network> addresses = new LinkedHashSet<>();

    /** Those of any other. */
    final Set<String> others = new LinkedHashSet<>();

    /** Those of the rules that add to the set, in seconds. */
    final Set<Long> timeoutsOfRules = new HashSet<>();

    final long timeoutSeconds;
    boolean expires;

    /** Why the set cannot be used, if it cannot. */
    String fault = "";

    private final String type;
    private final int netmask;

    Ipset(String name, int line, String type, List<String> options) {
        this.name = name;
        this.line = line;
        this.type = type;
        dimensions = Tokens.split(type.substring(type.indexOf(':') + 1).replace("net", "ip"), ",");
        family = options.contains("inet6") || options.contains("-6") ? Family.IPV6 : Family.IPV4;
        int at = options.indexOf("netmask") + 1;
        netmask = at > 0 && at < options.size()
                ? (int) Literals.number(options.get(at), family.addressBits(), "netmask")
                : family.addressBits();
        at = options.indexOf("timeout") + 1;
        timeoutSeconds =
                at > 0 && at < options.size() ? Literals.number(options.get(at), Literals.MAX_32_BITS, "timeout") : 0;
        if (options.contains("bitmask")) {
            fault = "its bitmask is not read";
        }
    }

    DynamicSet added(boolean destination) {
        if (timeoutsOfRules.size() > 1) {
            throw new InputException("rules give the members of set " + Tokens.quote(name)
                    + " different timeouts, which cannot be honoured");
        }
        return new DynamicSet(
                "ipset/" + name,
                timeoutsOfRules.stream().findAny().orElse(0L),
                new Grouping(destination ? 0 : netmask, destination ? netmask : 0, false, false));
    }

    boolean holdsAddresses() {
        return dimensions.equals(List.of("ip"));
    }

    /** Gives the networks of a member that is a plain address. */
    List<Network> change(boolean adding, Tokens words) {
        String member = words.next("a member");
        while (words.hasNext()) {
            String option = Tokens.lower(words.next("an option"));
            if (HARMLESS_WITH_VALUE.contains(option)) {
                expires |= !words.next("a value").equals("0") && option.equals("timeout");
            } else if (!option.equals("-exist") && !option.equals("-!")) {
                throw new InputException("option " + Tokens.quote(option) + " of a member cannot be honoured");
            }
        }
        if (!holdsAddresses()) {
            change(others, adding, member);
            return List.of();
        }
        List<Network> networks = networks(member);
        networks.forEach(network -> change(addresses, adding, network));
        return networks;
    }

    private static <T> void change(Set<T> members, boolean adding, T member) {
        if (adding) {
            members.add(member);
        } else {
            members.remove(member);
        }
    }

    List<Network> networks(String text) {
        List<Network> networks = Literals.networks(text);
        if (networks.getFirst().family() != family
                || !networks.getFirst().mask().isPrefixMask()) {
            throw new InputException(Tokens.quote(text) + " is no network of the set's IP version");
        }
        return networks.stream()
                .map(each -> each.mask().bitCount() > netmask ? Network.prefix(each.value(), netmask) : each)
                .toList();
    }

    /** The headers of a member with several parts, each of which tests the source or the destination. */
    List<Box> boxes(String member, List<String> sides, Family of) {
        List<String> parts = Tokens.split(member, ",");
        if (parts.size() != dimensions.size()) {
            throw new InputException("member " + Tokens.quote(member) + " does not fit the type " + type);
        }
        List<Box> boxes = List.of(Box.all(of));
        for (int at = 0; at < parts.size(); at++) {
            boolean source = sides.get(at).equals("src");
            boxes = Boxes.and(
                    boxes,
                    switch (dimensions.get(at)) {
                        case "ip" ->
                            Literals.boxes(
                                    of, networks(parts.get(at)), source ? of.sourceField() : of.destinationField());
                        case "port" ->
                            ports(parts.get(at), of, source ? of.sourcePortField() : of.destinationPortField());
                        default ->
                            throw new InputException("a set of the type " + Tokens.quote(type) + " cannot be honoured");
                    });
        }
        return boxes;
    }

    /** A bitmap of ports holds no protocol, and answers for TCP and UDP. */
    private List<Box> ports(String text, Family of, int field) {
        int colon = text.indexOf(':');
        List<Integer> protocols = dimensions.size() == 1
                ? List.of(Transport.TCP, Transport.UDP)
                : List.of(colon < 0 ? Transport.TCP : Protocols.NAMES.parse(text.substring(0, colon)));
        if (!Transport.hasPorts(protocols.getFirst())) {
            throw new InputException("member " + Tokens.quote(text) + " is not a port");
        }
        String ports = Literals.unambiguous(text.substring(colon + 1));
        int dash = Services.PORTS.find(ports) != null ? -1 : ports.indexOf('-');
        PortRange range = new PortRange(
                Services.PORTS.parse(dash < 0 ? ports : ports.substring(0, dash)),
                Services.PORTS.parse(ports.substring(dash + 1)));
        return protocols.stream()
                .map(protocol -> Boxes.protocol(of, protocol).withRange(field, range.low(), range.high()))
                .toList();
    }
}
