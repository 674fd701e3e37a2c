package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.IcmpNames;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.PortRange;
import io.bitcuts.rules.syntax.Protocols;
import io.bitcuts.rules.syntax.Services;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Reads one {@code permit} or {@code deny} line for one IP version. */
final class AclRule {
    private static final int ANY_PROTOCOL = -1;
    private static final Set<String> OPERATORS = Set.of("eq", "neq", "lt", "gt", "range");
    private static final Set<String> ADDRESS_WORDS = Set.of("any", "any4", "any6", "host");

    private final Tokens words;
    private final Family family;
    private final Consumer<String> warnings;
    private final Action action;
    private final TcpFlags flags;
    private int protocol = ANY_PROTOCOL;
    private Box network;
    private List<Box> transport;
    private boolean testsTransport;
    private boolean fragmentsOnly;

    /** {@code ios} says that the list is known to come from Cisco IOS. */
    AclRule(AclWords line, Family family, boolean ios, Consumer<String> warnings) {
        this.words = new Tokens(line.words());
        this.family = family;
        this.warnings = warnings;
        this.flags = new TcpFlags(family, ios, warnings);
        this.network = Box.all(family);
        this.transport = List.of(network);
        this.action = action(words.next("'permit' or 'deny'"));
        if (atAddress()) {
            readStandard();
        } else {
            readExtended();
        }
        readOptions();
    }

    void addTo(RuleCollector rules, int number) {
        if (!fragmentsOnly) {
            for (Box box : Boxes.and(transport, List.of(network))) {
                rules.add(Space.whole(family), new Entry(box, number, action));
            }
        }
        if (action.passes() || !testsTransport) {
            rules.add(Space.laterFragments(family), new Entry(network, number, action));
        }
    }

    private static Action action(String word) {
        Unsupported.refuseIfKnown(word);
        return switch (word) {
            case "permit" -> Action.PERMIT;
            case "deny" -> Action.DENY;
            default -> throw new InputException("expected 'permit', 'deny' or 'remark', not " + Tokens.quote(word));
        };
    }

    private boolean atAddress() {
        return ADDRESS_WORDS.contains(words.peek()) || Address.resembles(words.peek());
    }

    private void readStandard() {
        network = address(true).asSource(network);
        if (family == Family.IPV6 && atAddress()) {
            network = address(true).asDestination(network);
        }
    }

    private void readExtended() {
        protocol = protocol(words.next("a protocol or an address"));
        if (protocol != ANY_PROTOCOL) {
            network = Boxes.protocol(family, protocol);
        }
        network = address(false).asSource(network);
        readPorts(family.sourcePortField());
        network = address(false).asDestination(network);
        readPorts(family.destinationPortField());
    }

    private int protocol(String word) {
        Unsupported.refuseIfKnown(word);
        int number = switch (word) {
            case "ip", "ipv4", "ipv6" -> ANY_PROTOCOL;
            case "icmp" -> family.icmp();
            default -> Protocols.NAMES.parse(word);
        };
        if (family == Family.IPV6 && Protocols.IPV6_EXTENSION_HEADERS.contains(number)) {
            throw new InputException(
                    Tokens.quote(word) + " cannot be honoured: IPv6 extension headers are stepped over, not tested");
        }
        if (number == 0) {
            throw new InputException("protocol 0 means every protocol to some routers; write 'ip' for that");
        }
        return number;
    }

    private Network address(boolean maskIsOptional) {
        String word = words.next("an address");
        Unsupported.refuseIfKnown(word);
        if (word.equals("host")) {
            return Network.host(Address.parse(words.next("the host's address")));
        }
        if (ADDRESS_WORDS.contains(word)) {
            return Network.any(family);
        }
        if (word.indexOf('/') >= 0) {
            return Network.parseSubnet(word);
        }
        if (!Address.resembles(word)) {
            throw new InputException("expected 'any', 'host' or an address, not " + Tokens.quote(word));
        }
        Address address = Address.parse(word);
        if (words.accept("wildcard") && !words.accept("bits")) {
            throw new InputException("expected 'bits' after 'wildcard'");
        }
        if (Address.resembles(words.peek()) && words.peek().indexOf('/') < 0) {
            return underWildcard(address, Address.parse(words.next("a wildcard mask")));
        }
        if (!maskIsOptional) {
            throw new InputException(
                    "address " + address + " needs 'host' before it, or a wildcard mask or /LENGTH after it");
        }
        return Network.host(address);
    }

    private Network underWildcard(Address address, Address wildcard) {
        boolean allWild = wildcard.bitCount() == family.addressBits();
        boolean plausible = wildcard.bitCount() == 0 ? address.bitCount() > 0 : allWild && address.bitCount() == 0;
        if (wildcard.isPrefixMask() && !plausible) {
            warnings.accept(wildcard + " looks like a subnet mask, but is read as a wildcard mask, as a router would;"
                    + " for " + address + "/" + wildcard.bitCount() + " write " + wildcard.not());
        }
        return new Network(address, wildcard.not());
    }

    private void readPorts(int field) {
        if (!OPERATORS.contains(words.peek())) {
            return;
        }
        String operator = words.next("an operator");
        if (!Transport.hasPorts(protocol)) {
            throw new InputException("'" + operator + "' needs a protocol with ports, such as tcp or udp");
        }
        int port = port();
        List<PortRange> ranges = switch (operator) {
            case "eq" -> PortRange.merged(portList(port));
            case "neq" -> PortRange.complement(portList(port));
            case "lt" -> PortRange.complement(List.of(new PortRange(port, PortRange.MAX_PORT)));
            case "gt" -> PortRange.complement(List.of(new PortRange(0, port)));
            default -> List.of(new PortRange(port, port()));
        };
        if (ranges.isEmpty()) {
            throw new InputException("no port is '" + operator + " " + port + "'");
        }
        require(Boxes.ports(family, field, ranges));
    }

    private int port() {
        if (words.accept("http-alt")) {
            throw new InputException("'http-alt' is port 591, 8008 or 8080, by platform; write the number");
        }
        return Services.PORTS.parse(words.next("a port"));
    }

    private List<PortRange> portList(int first) {
        List<PortRange> ports = new ArrayList<>(List.of(PortRange.of(first)));
        while (Numbers.isDecimal(words.peek()) || Services.PORTS.find(words.peek()) != null) {
            ports.add(PortRange.of(port()));
        }
        return ports;
    }

    private void require(List<Box> alternatives) {
        transport = Boxes.and(transport, alternatives);
        testsTransport = true;
    }

    private void readOptions() {
        if (protocol == family.icmp()) {
            readIcmpType(RouterIcmp.of(family));
        }
        while (words.hasNext()) {
            if (words.accept("fragments")) {
                fragmentsOnly = true;
            } else if (words.accept("log") || words.accept("log-input")) {
                readLogTag();
            } else if (protocol != Transport.TCP || !flags.read(words)) {
                Unsupported.refuseIfKnown(words.peek());
                throw new InputException(
                        TcpFlags.isKeyword(words.peek())
                                ? Tokens.quote(words.peek()) + " needs the protocol tcp"
                                : "unknown or misplaced word " + Tokens.quote(words.peek()));
            }
        }
        flags.conditions().forEach(this::require);
        if (fragmentsOnly && testsTransport) {
            throw new InputException("'fragments' cannot go with ports, flags or types, which later fragments lack");
        }
    }

    private void readIcmpType(IcmpNames names) {
        if (names.knows(words.peek()) || Numbers.isDecimal(words.peek())) {
            String type = words.next("an ICMP type");
            require(List.of(
                    Numbers.isDecimal(words.peek()) ? names.parse(type, words.next("a code")) : names.parse(type)));
        }
    }

    /** IOS lets one word follow {@code log}. It could be a misspelt condition, so the user hears of it. */
    private void readLogTag() {
        String word = words.peek();
        Unsupported.refuseIfKnown(word);
        boolean keyword = word.equals("fragments")
                || TcpFlags.isKeyword(word)
                || RouterIcmp.of(family).knows(word);
        if (words.hasNext() && words.peek(1).isEmpty() && !keyword) {
            warnings.accept(Tokens.quote(words.next("a tag")) + " is taken as the tag of 'log', and tests nothing");
        }
    }
}
