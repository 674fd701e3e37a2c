package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.format.chains.RuleDraft;
import io.bitcuts.rules.format.nftables.Relation.Notation;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.Protocols;
import io.bitcuts.rules.syntax.Tokens;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Every field that a rule can test. */
final class Selectors {
    static final Notation PROTOCOL = Notation.named(0xFF, Protocols.NAMES);

    private static final int IPV6_HEADER_BYTES = 40;
    private static final int IPV4_HEADER_BYTES = 20;
    private static final Notation BYTE = Notation.number(0xFF);
    private static final Notation SHORT = Notation.number(0xFFFF);
    private static final Notation MAC = new Notation(0xFFFF_FFFF_FFFFL, Literals::mac, false);
    private static final Notation ICMP_TYPE = Notation.named("ICMP type", 0xFF, """
            echo-reply=0 destination-unreachable=3 source-quench=4 redirect=5 echo-request=8 router-advertisement=9
            router-solicitation=10 time-exceeded=11 parameter-problem=12 timestamp-request=13 timestamp-reply=14
            info-request=15 info-reply=16 address-mask-request=17 address-mask-reply=18
            """);
    private static final Notation ICMPV6_TYPE = Notation.named("ICMPv6 type", 0xFF, """
            destination-unreachable=1 packet-too-big=2 time-exceeded=3 parameter-problem=4 echo-request=128
            echo-reply=129 mld-listener-query=130 mld-listener-report=131 mld-listener-done=mld-listener-reduction=132
            nd-router-solicit=133 nd-router-advert=134 nd-neighbor-solicit=135 nd-neighbor-advert=136 nd-redirect=137
            router-renumbering=138 ind-neighbor-solicit=141 ind-neighbor-advert=142 mld2-listener-report=143
            """);
    private static final Notation ICMP_CODE = Notation.named(
            "ICMP code",
            0xFF,
            "net-unreachable=0 host-unreachable=1 prot-unreachable=2 port-unreachable=3 frag-needed=4 net-prohibited=9 host-prohibited=10 admin-prohibited=13");
    private static final Notation ICMPV6_CODE = Notation.named(
            "ICMPv6 code",
            0xFF,
            "no-route=0 admin-prohibited=1 addr-unreachable=3 port-unreachable=4 policy-fail=5 reject-route=6");
    private static final Notation TCP_FLAGS = Notation.named(
                    "TCP flag", 0xFF, "fin=1 syn=2 rst=4 psh=8 ack=16 urg=32 ecn=64 cwr=128")
            .asFlags();

    /** The keys of {@code meta} that may stand without it. */
    private static final Set<String> BARE = Set.of(
            "mark",
            "iif",
            "oif",
            "iifname",
            "oifname",
            "iiftype",
            "oiftype",
            "iifgroup",
            "oifgroup",
            "skuid",
            "skgid",
            "pkttype",
            "nftrace",
            "ibrname",
            "obrname",
            "cpu",
            "cgroup",
            "time",
            "day",
            "hour",
            "rtclassid");

    private static final Set<String> HEADERS = Set.of(
            "meta", "ct", "ip", "ip6", "tcp", "udp", "udplite", "sctp", "dccp", "th", "icmp", "icmpv6", "igmp", "ether",
            "vlan", "arp", "esp", "ah", "comp", "rt", "frag", "hbh", "dst", "mh", "exthdr", "socket");

    private static final Map<String, Selector> ALL = new HashMap<>();

    static {
        addNetwork("ip", Family.IPV4);
        addNetwork("ip6", Family.IPV6);
        addFurtherIp();
        addTransport();
        Consumer<RuleDraft> any = _ -> {};
        add("meta l4proto", any, HeaderTests::protocol);
        add("meta mark", any, HeaderTests.guard(Field.MARK, Notation.number(Literals.MAX_32_BITS), 1, 0));
        add("meta length", any, HeaderTests.guard(Field.LENGTH, Notation.number(Literals.MAX_32_BITS), 1, 0));
        add("ether saddr", any, HeaderTests.guard(Field.SOURCE_MAC, MAC, 1, 0));
        add("ether daddr", any, HeaderTests.guard(Field.DESTINATION_MAC, MAC, 1, 0));
        add(
                "vlan id",
                rule -> rule.test(HeaderTests.UNTAGGED, true),
                HeaderTests.guard(Field.VLAN, Notation.number(0xFFF), 1, 0));
        add("vlan type", rule -> rule.test(HeaderTests.UNTAGGED, true), HostTests.ALL.get("meta protocol"));
        add("ether type", any, HeaderTests::etherType);
        HostTests.ALL.forEach((name, test) -> add(name, any, test));
    }

    private Selectors() {}

    private static void add(String name, Consumer<RuleDraft> implied, @Nullable BiConsumer<RuleDraft, Relation> test) {
        ALL.put(name, new Selector(name, implied, Objects.requireNonNull(test)));
    }

    private static Consumer<RuleDraft> version(Family family) {
        return rule -> rule.key().require(rule.family() == family);
    }

    private static void addNetwork(String header, Family family) {
        add(header + " saddr", version(family), HeaderTests.address(false));
        add(header + " daddr", version(family), HeaderTests.address(true));
        add(
                header + " dscp",
                version(family),
                HeaderTests.guard(Field.TOS, Notation.named(0x3F, Protocols.DSCP), 4, 0));
        add(
                header + " ecn",
                version(family),
                HeaderTests.guard(Field.TOS, Notation.named("ECN value", 3, "not-ect=0 ect1=1 ect0=2 ce=3"), 1, 0));
        add(
                header + " version",
                version(family),
                (rule, test) -> rule.key().require(test.numbers(BYTE).holds(family == Family.IPV4 ? 4 : 6)));
    }

    private static void addFurtherIp() {
        Consumer<RuleDraft> ipv4 = version(Family.IPV4);
        Consumer<RuleDraft> ipv6 = version(Family.IPV6);
        add("ip protocol", ipv4, HeaderTests::protocol);
        add("ip ttl", ipv4, HeaderTests.guard(Field.TTL, BYTE, 1, 0));
        add("ip length", ipv4, HeaderTests.guard(Field.LENGTH, SHORT, 1, 0));
        add(
                "ip hdrlength",
                ipv4,
                HeaderTests.guard(Field.OPTION_BYTES, Notation.number(0xF), Integer.BYTES, -IPV4_HEADER_BYTES));
        add("ip frag-off", ipv4, HeaderTests.guard(Field.FRAGMENT, SHORT, 1, 0));
        add("ip6 nexthdr", ipv6, HeaderTests::nextHeader);
        add("ip6 hoplimit", ipv6, HeaderTests.guard(Field.TTL, BYTE, 1, 0));
        add("ip6 length", ipv6, HeaderTests.guard(Field.LENGTH, SHORT, 1, IPV6_HEADER_BYTES));
        Map<String, Consumer<RuleDraft>> present = new HashMap<>();
        Map.of("hbh", 0, "rt", 43, "frag", 44, "dst", 60).forEach((name, number) -> {
            Condition has = Condition.hasHeader(number);
            present.put(name, ipv6.andThen(rule -> rule.test(has, false)));
            add(
                    "exthdr " + name,
                    ipv6,
                    (rule, test) ->
                            rule.test(has, !test.numbers(HostTests.PRESENCE).holds(1)));
        });
        add("rt type", Objects.requireNonNull(present.get("rt")), HeaderTests.guard(Field.ROUTING_TYPE, BYTE, 1, 0));
        add(
                "rt seg-left",
                Objects.requireNonNull(present.get("rt")),
                HeaderTests.guard(Field.SEGMENTS_LEFT, BYTE, 1, 0));
        add(
                "frag frag-off",
                Objects.requireNonNull(present.get("frag")),
                HeaderTests.guard(Field.FRAGMENT, Notation.number(0x1FFF), 1, 0));
        add(
                "frag more-fragments",
                Objects.requireNonNull(present.get("frag")),
                HeaderTests.guard(Field.FRAGMENT, Notation.number(1), 0x2000, 0));
    }

    private static void addTransport() {

        for (String header : List.of("tcp", "udp", "udplite", "sctp", "dccp", "th")) {
            Consumer<RuleDraft> implied =
                    header.equals("th") ? rule -> rule.key().requireLaterFragment(false) : transport(header);
            add(header + " sport", implied, HeaderTests.port(false));
            add(header + " dport", implied, HeaderTests.port(true));
        }
        add("tcp flags", transport("tcp"), HeaderTests.detail(TCP_FLAGS, 0));
        Consumer<RuleDraft> icmp = version(Family.IPV4).andThen(transport("icmp"));
        Consumer<RuleDraft> icmpv6 = version(Family.IPV6).andThen(transport("icmpv6"));
        add("icmp type", icmp, HeaderTests.detail(ICMP_TYPE, Byte.SIZE));
        add("icmp code", icmp, HeaderTests.detail(ICMP_CODE, 0));
        add("icmpv6 type", icmpv6, HeaderTests.detail(ICMPV6_TYPE, Byte.SIZE));
        add("icmpv6 code", icmpv6, HeaderTests.detail(ICMPV6_CODE, 0));
    }

    private static Consumer<RuleDraft> transport(String protocol) {
        return rule -> {
            rule.key().require(Boxes.protocol(rule.family(), Protocols.NAMES.parse(protocol)), false);
            rule.key().requireLaterFragment(false);
        };
    }

    /** A field that cannot be honoured is read too, since a later condition may be false and make it harmless. */
    static Selector read(Cursor words) {
        String first = words.keyword("a field");
        if (first.equals("fib")) {
            return HostTests.route(words);
        }
        if (!BARE.contains(first) && !HEADERS.contains(first)) {
            throw new InputException(Tokens.quote(first) + " is unknown or cannot be honoured");
        }
        String name = BARE.contains(first) ? "meta " + first : first + " " + words.keyword("a field");
        if (name.equals("tcp option")
                || name.equals("ip option")
                || name.equals("ct original")
                || name.equals("ct reply")) {
            name += " " + words.keyword("a field");
            name += Set.of("size", "length", "kind", "saddr", "daddr").contains(words.peek())
                    ? " " + words.keyword("a field")
                    : "";
        }
        String cause = Tokens.quote(name) + " cannot be honoured";
        Selector known = ALL.get(name);
        return known != null
                ? known
                : new Selector(name, rule -> rule.key().require(!first.equals("arp")), (rule, _) -> rule.refuse(cause));
    }
}
