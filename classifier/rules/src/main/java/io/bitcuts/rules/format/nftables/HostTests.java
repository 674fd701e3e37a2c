package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.HostFacts;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.format.chains.RuleDraft;
import io.bitcuts.rules.format.chains.WeeklyTimes;
import io.bitcuts.rules.format.nftables.Relation.Notation;
import io.bitcuts.rules.format.nftables.Relation.Values;
import io.bitcuts.rules.guard.Condition.Span;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Tokens;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The fields that the host, its clock or its connection tracker supplies. */
final class HostTests {
    static final Notation PRESENCE = Notation.named("answer", 1, "missing=0 exists=1");

    private static final String STATES = "invalid=1 established=2 related=4 new=8 untracked=64";
    private static final String ADDRESS_TYPES =
            "unspec=0 unicast=1 local=2 broadcast=3 anycast=4 multicast=5 blackhole=6 unreachable=7 prohibit=8";
    private static final Notation STATE =
            Notation.named("connection state", 0xFF, STATES).asFlags();
    private static final Notation STATUS = Notation.named(
                    "connection status",
                    0xFFFF,
                    "expected=1 seen-reply=2 assured=4 confirmed=8 snat=16 dnat=32 dying=512")
            .asFlags();
    private static final Notation ADDRESS_TYPE = Notation.named("address type", 0xFF, ADDRESS_TYPES);
    private static final Notation FRAME_KIND =
            Notation.named("packet type", 0xFF, "host=unicast=0 broadcast=1 multicast=2 other=3");
    private static final Notation VERSION = Notation.named("protocol family", 0xFF, "ipv4=2 ipv6=10");
    private static final Notation LINK_TYPE = Notation.named(
            "interface type", 0xFFFF, "ether=1 ppp=512 ipip=768 ipip6=769 loopback=772 sit=776 ipgre=778");
    private static final Notation DAY = Notation.named(
            "day",
            6,
            "sunday=sun=0 monday=mon=1 tuesday=tue=2 wednesday=wed=3 thursday=thu=4 friday=fri=5 saturday=sat=6");
    private static final Notation HOUR =
            new Notation(2 * Long.highestOneBit(WeeklyTimes.DAY_SECONDS) - 1, WeeklyTimes::secondOfDay, false);
    private static final Notation TIME = new Notation(Long.MAX_VALUE, HostTests::epochSecond, false);
    private static final int SOURCE_NAT = 16;
    private static final int DESTINATION_NAT = 32;

    static final Map<String, BiConsumer<RuleDraft, Relation>> ALL = new HashMap<>();

    static {
        Stream.of("iif", "iifname", "oif", "oifname")
                .forEach(key -> ALL.put("meta " + key, (rule, test) -> link(rule, test, key)));
        ALL.put(
                "meta iiftype",
                (rule, test) -> rule.key()
                        .require(!"".equals(rule.facts.in())
                                && test.numbers(LINK_TYPE).holds(1)));
        ALL.put(
                "meta oiftype",
                (rule, test) -> rule.key()
                        .require(!"".equals(rule.facts.out())
                                && test.numbers(LINK_TYPE).holds(1)));
        ALL.put(
                "meta nfproto",
                (rule, test) -> rule.key().require(test.numbers(VERSION).holds(rule.family() == Family.IPV4 ? 2 : 10)));
        ALL.put(
                "meta protocol",
                (rule, test) -> rule.key()
                        .require(test.numbers(HeaderTests.ETHER_TYPE).holds(HeaderTests.etherTypeOf(rule.family()))));
        ALL.put("meta pkttype", (rule, test) -> {
            Values kinds = test.numbers(FRAME_KIND);
            HostFacts.requireFrameKind(rule, kinds.holds(0), kinds.holds(1), kinds.holds(2));
        });
        Stream.of("ipsec", "secpath")
                .forEach(key -> ALL.put(
                        "meta " + key,
                        (rule, test) -> HostFacts.require(
                                rule, test.numbers(PRESENCE).holds(HostFacts.isIpsec(rule) ? 1 : 0))));
        ALL.put(
                "rt ipsec",
                (rule, test) -> HostFacts.require(rule, test.numbers(PRESENCE).holds(HostFacts.isIpsec(rule) ? 1 : 0)));
        ALL.put("meta day", HostTests::day);
        ALL.put("meta hour", HostTests::hour);
        ALL.put("meta time", HeaderTests.guard(Field.EPOCH_SECOND, TIME, 1, 0));
        ALL.put("ct state", (rule, test) -> HostFacts.requireState(rule, namesIn(STATES, test.numbers(STATE)), false));
        ALL.put("ct status", HostTests::status);
        ALL.put("ct helper", (rule, _) -> HostFacts.require(rule, HostFacts.hasHelper(rule)));
        ALL.put("ct mark", (rule, test) -> {
            HostFacts.require(
                    rule, test.numbers(Notation.number(Literals.MAX_32_BITS)).holds(HostFacts.connectionMark(rule)));
            HostFacts.requireConnection(rule);
        });
    }

    private HostTests() {}

    private static List<String> namesIn(String table, Values values) {
        return Tokens.split(table, "").stream()
                .map(row -> Tokens.split(row, "="))
                .filter(row -> values.holds(Long.parseLong(row.getLast())))
                .map(List::getFirst)
                .toList();
    }

    private static void link(RuleDraft rule, Relation test, String key) {
        boolean found = false;
        for (String name : test.words()) {
            if (!key.endsWith("name") && Numbers.isDecimal(name)) {
                throw new InputException("only the host knows which interface has the index " + name);
            }
            boolean prefix = name.endsWith("*") && !name.endsWith("\\*");
            found |= HostFacts.isInterface(
                    rule,
                    key.startsWith("o"),
                    prefix ? name.substring(0, name.length() - 1) : name.replace("\\*", "*"),
                    prefix);
        }
        rule.key().require(found != test.negated());
    }

    private static void status(RuleDraft rule, Relation test) {
        Values values = test.numbers(STATUS);
        if ((values.mask() & ~(SOURCE_NAT | DESTINATION_NAT)) != 0) {
            throw new InputException("of 'ct status', only the flags snat and dnat can be honoured");
        }
        List<String> translated = namesIn(
                "snat=16 dnat=32", new Values(values.mask(), values.spans(), values.negated() != values.holds(0)));
        if (values.holds(0)) {
            HostFacts.requireConnection(rule);
        }
        HostFacts.requireState(rule, translated, values.holds(0));
    }

    private static void day(RuleDraft rule, Relation test) {
        Values values = test.numbers(new Notation(0xFF, DAY.reader(), false));
        List<Integer> days = IntStream.range(0, 7)
                .filter(day -> values.holds((day + 1) % 7))
                .boxed()
                .toList();
        rule.test(WeeklyTimes.of(days, List.of(new Span(0, WeeklyTimes.DAY_SECONDS - 1))), false);
    }

    private static void hour(RuleDraft rule, Relation test) {
        rule.warn("nft reads times in the host's zone, which is not in the file, so UTC is taken");
        Values values = test.numbers(HOUR);
        List<Span> spans = values.spans().stream()
                .map(span -> new Span(span.low(), Math.min(span.high(), WeeklyTimes.DAY_SECONDS - 1)))
                .toList();
        rule.test(WeeklyTimes.of(IntStream.range(0, 7).boxed().toList(), spans), values.negated());
    }

    private static long epochSecond(String text) {
        return Numbers.isDecimal(text)
                ? Literals.number(text, Literals.MAX_32_BITS, "time")
                : WeeklyTimes.epochSecond(text);
    }

    /** Reads what follows {@code fib}. */
    static Selector route(Cursor words) {
        Set<String> keys = new HashSet<>();
        do {
            keys.add(words.keyword("saddr or daddr"));
        } while (words.accept("."));
        String result = words.keyword("type or oif");
        return new Selector("fib " + result, _ -> {}, (rule, test) -> {
            if (result.equals("type")) {
                Values types = test.numbers(ADDRESS_TYPE);
                HostFacts.requireAddressType(
                        rule,
                        keys.contains("daddr"),
                        namesIn(ADDRESS_TYPES, new Values(types.mask(), types.spans(), false)),
                        types.negated());
            } else if (keys.contains("saddr") && !result.equals("oifname")) {
                Notation answer = Notation.named("answer", 0, "missing=0 exists=1");
                HostFacts.require(
                        rule,
                        test.numbers(new Notation(1, answer.reader(), false))
                                .holds(HostFacts.passesReversePath(rule) ? 1 : 0));
            } else {
                rule.refuse("'fib' cannot be honoured here: the host's routes are not known");
            }
        });
    }
}
