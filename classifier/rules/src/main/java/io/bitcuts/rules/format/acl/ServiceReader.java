package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.acl.ObjectGroup.Kind;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.IcmpNames;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.PortRange;
import io.bitcuts.rules.syntax.Protocols;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the protocols, ports and ICMP types of one rule, or of one member of a service group. */
final class ServiceReader {
    private static final int SNP = 109;

    private final Tokens words;
    private final Scope scope;
    private final Family family;
    private List<Service> services;

    ServiceReader(Tokens words, Scope scope) {
        this.words = words;
        this.scope = scope;
        this.family = scope.family();
        this.services = List.of(Service.of(Service.ANY_PROTOCOL, family));
    }

    List<Service> services() {
        return services;
    }

    boolean isTcp() {
        return services.stream().allMatch(service -> service.protocol() == Transport.TCP);
    }

    void require(List<Box> alternatives) {
        services = services.stream().map(service -> service.and(alternatives)).toList();
    }

    /** Reads a protocol, or a group of protocols or services. */
    void readProtocol() {
        String word = words.next("a protocol or an address");
        ObjectGroups groups = scope.router().groups;
        if (word.equals("object-group") || word.equals("object")) {
            String name = words.next("a name");
            List<Service> builtIn =
                    word.equals("object") && groups.find(Kind.SERVICE, name) == null ? builtIn(name) : null;
            services = builtIn != null ? builtIn : members(groups.get(Kind.SERVICE, name));
            return;
        }
        // Some releases of IOS show a service group without its keyword.
        ObjectGroup bare =
                word.equals("ip") || Protocols.NAMES.find(word) != null ? null : groups.findBare(Kind.SERVICE, word);
        services = bare != null ? members(bare) : protocols(word);
    }

    private List<Service> protocols(String word) {
        Unsupported.refuseIfKnown(word);
        if (word.equals("tcp-udp")) {
            return List.of(Service.of(Transport.TCP, family), Service.of(Transport.UDP, family));
        }
        int number = switch (word) {
            case "ip", "ipv4", "ipv6" -> Service.ANY_PROTOCOL;
            case "icmp" -> scope.isAsa() ? Transport.ICMP : family.icmp();
            case "ipsec" -> Protocols.NAMES.parse("esp");
            case "pptp" -> Protocols.NAMES.parse("gre");
            case "snp" -> SNP;
            default -> Protocols.NAMES.parse(word);
        };
        if (number == 0 && Numbers.isDecimal(word)) {
            throw new InputException(
                    "protocol 0 means every protocol to some routers; write 'ip' for that, or 'hbh' for the header");
        }
        boolean foreign = scope.isAsa() && Protocols.isIcmp(number) && number != family.icmp();
        return List.of(foreign ? new Service(number, List.of(), false) : Service.of(number, family));
    }

    /** The objects that an ASA has without a definition: {@code ospf}, {@code tcp-www}, {@code icmp-echo} and so on. */
    private @Nullable List<Service> builtIn(String name) {
        Matcher parts = Pattern.compile("(tcp-udp|tcp|udp|icmp6|icmp)-(\\D.*)").matcher(name);
        try {
            return !scope.isAsa()
                    ? null
                    : member(Tokens.of(
                            parts.matches() && !name.equals("tcp-udp")
                                    ? parts.group(1) + (name.startsWith("icmp") ? " " : " eq ") + parts.group(2)
                                    : name.replaceAll("^\\d", "?")));
        } catch (InputException _) {
            return null;
        }
    }

    private List<Service> members(ObjectGroup group) {
        Set<Service> all = new LinkedHashSet<>();
        scope.router().groups.walk(group, _ -> (member, _) -> all.addAll(member(member)));
        scope.warnIfEmpty(all, group);
        return List.copyOf(all);
    }

    /** As in {@code tcp source range 1 9 destination eq 80}, {@code udp 53} and {@code icmp echo}. */
    private List<Service> member(Tokens member) {
        ServiceReader reader = new ServiceReader(member, scope);
        if (member.peek().equals("object")) {
            reader.readProtocol();
            return reader.services;
        }
        reader.services = reader.protocols(member.next("a protocol"));
        if (member.accept("source")) {
            reader.readMemberPorts(family.sourcePortField());
        }
        if (member.accept("destination") || (member.hasNext() && reader.hasPorts())) {
            reader.readMemberPorts(family.destinationPortField());
        }
        reader.readIcmpType();
        member.expectEnd();
        return reader.services;
    }

    private void readMemberPorts(int field) {
        requirePorts(
                field,
                words.peek(),
                () -> RouterPorts.isOperator(words.peek())
                        ? RouterPorts.read(words, scope.dialect())
                        : List.of(PortRange.of(RouterPorts.parse(words.next("a port"), scope.dialect()))));
    }

    /** Reads the ports after an address, if there are any. */
    void readPorts(int field) {
        String word = words.peek();
        ObjectGroups groups = scope.router().groups;
        // On an ASA, the word after the source may as well start the destination.
        boolean group = word.equals("portgroup")
                || word.equals("port-group")
                || (word.equals("object-group")
                        && hasPorts()
                        && (field == family.destinationPortField() || groups.find(Kind.PORT, words.peek(1)) != null));
        if (group) {
            words.next(word);
            requirePorts(field, word, () -> ports(groups.get(Kind.PORT, words.next("a name"))));
        } else if (RouterPorts.isOperator(word) && !Address.resembles(words.peek(1))) {
            requirePorts(field, word, () -> RouterPorts.read(words, scope.dialect()));
            // Arista lists ports by this name, and IOS tests for the authentication header by it.
            if (word.endsWith("eq") && words.peek().equals("auth")) {
                throw new InputException(
                        "'auth' after a port may be port 113 or the authentication header; write 113, or 'authen'");
            }
        }
    }

    private boolean hasPorts() {
        return services.stream().allMatch(service -> Transport.hasPorts(service.protocol()));
    }

    private void requirePorts(int field, String keyword, Supplier<List<PortRange>> reader) {
        if (!hasPorts()) {
            throw new InputException(Tokens.quote(keyword) + " needs a protocol with ports, such as tcp or udp");
        }
        require(Boxes.ports(family, field, reader.get()));
    }

    private List<PortRange> ports(ObjectGroup group) {
        List<PortRange> all = new ArrayList<>();
        scope.router().groups.walk(group, _ -> (member, _) -> all.addAll(RouterPorts.read(member, scope.dialect())));
        scope.warnIfEmpty(all, group);
        return PortRange.merged(all);
    }

    /** Reads an ICMP message or a group of them, if the protocol is ICMP and one follows. */
    void readIcmpType() {
        int protocol = services.size() == 1 ? services.getFirst().protocol() : 0;
        if (protocol != family.icmp() && !(scope.isAsa() && Protocols.isIcmp(protocol))) {
            return;
        }
        IcmpNames names = RouterIcmp.of(protocol == Transport.ICMP ? Family.IPV4 : Family.IPV6);
        List<Box> types = new ArrayList<>();
        if (words.accept("object-group")) {
            ObjectGroup group = scope.router().groups.get(Kind.ICMP, words.next("a name"));
            scope.router().groups.walk(group, _ -> (member, _) -> types.add(icmpType(member, names)));
            scope.warnIfEmpty(types, group);
            require(types);
        } else if (Numbers.isDecimal(words.peek())
                || (names.knows(words.peek()) && !RouterPorts.isOperator(words.peek(1)))) {
            require(List.of(icmpType(words, names)));
        }
    }

    private static Box icmpType(Tokens words, IcmpNames names) {
        String type = words.next("an ICMP type");
        return Numbers.isDecimal(words.peek()) ? names.parse(type, words.next("a code")) : names.parse(type);
    }
}
