package io.bitcuts.cli.rules;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Network;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** Seeded nftables files with several base chains, over the few addresses and ports of {@link RandomFirewall}. */
final class RandomNftables {
    private static final int USER_CHAINS = 3;

    private final Random random;
    private final String hook;
    private final boolean tracks;
    private String family = "inet";
    private int meters;

    RandomNftables(Random random, boolean forwards, boolean tracks) {
        this.random = random;
        this.hook = forwards ? "forward" : "input";
        this.tracks = tracks;
    }

    String text() {
        StringBuilder text = new StringBuilder("flush ruleset\ndefine web = { http, 443 }\n");
        for (int table = 0, count = 1 + random.nextInt(3); table < count; table++) {
            family = table == 0 ? "inet" : pick("inet", "ip", "ip6", "netdev");
            text.append("table %s t%d {\n%s".formatted(family, table, sets()));
            for (int chain = USER_CHAINS; chain > 0; chain--) {
                text.append("chain c%d {\n%s}\n".formatted(chain, rules(chain, random.nextInt(5))));
            }
            for (int base = 0, bases = 1 + random.nextInt(2); base < bases; base++) {
                boolean main = table + base == 0;
                String where = family.equals("netdev")
                        ? "ingress device in0"
                        : main ? hook : pick(hook, "prerouting", hook.equals("input") ? hook : "postrouting");
                text.append("chain b%d {\ntype filter hook %s priority %s; policy %s;\n%s}\n"
                        .formatted(
                                base,
                                where,
                                family.equals("netdev") ? pick("0", "-5") : pick("0", "filter + 5", "mangle", "raw"),
                                random.nextInt(main ? 2 : 12) == 0 ? "drop" : "accept",
                                rules(0, main ? 6 + random.nextInt(6) : 1 + random.nextInt(3))));
            }
            text.append("}\n");
        }
        return text.toString();
    }

    private String sets() {
        return """
                set nets4 { type ipv4_addr; flags interval; elements = { 192.0.2.16/30, 192.0.2.25-192.0.2.28,
                    %s } }
                set nets6 { type ipv6_addr; flags interval; elements = { 2001:db8:1::10/125, 2001:db8:2::/48 } }
                set ports { type inet_service; flags interval; elements = { 21-23, 1024-65534 } }
                set pairs { type inet_proto . inet_service; elements = { tcp . 22, udp . 80, tcp . %s } }
                set seen { type ipv4_addr; flags dynamic, timeout; timeout 1h; }
                """.formatted("198.51.100." + (16 + random.nextInt(16)), pick("0", "79", "443"));
    }

    private String rules(int chain, int count) {
        StringBuilder rules = new StringBuilder();
        for (int rule = 0; rule < count; rule++) {
            List<String> parts = new ArrayList<>();
            boolean ipv4 = family.equals("ip") || (!family.equals("ip6") && random.nextBoolean());
            for (Supplier<String> part : List.<Supplier<String>>of(
                    () -> network(ipv4), () -> transport(ipv4), () -> further(ipv4), () -> effect(ipv4))) {
                parts.add(random.nextInt(5) < 2 ? part.get() : "");
            }
            if (String.join("", parts).isEmpty()) {
                parts.add(transport(ipv4));
            }
            Collections.shuffle(parts, random);
            rules.append(String.join(" ", parts))
                    .append(maybe(4, " counter "))
                    .append(' ')
                    .append(ending(chain))
                    .append('\n');
        }
        return rules.toString();
    }

    private String ending(int chain) {
        return switch (random.nextInt(12)) {
            case 0 -> "th dport vmap { 22 : %s, 79-81 : %s, 443 : continue }".formatted(verdict(chain), verdict(chain));
            case 1 ->
                "meta mark vmap { 0 : %s, 1 : %s, 2 : %s }".formatted(verdict(chain), verdict(chain), verdict(chain));
            case 2 ->
                "meta mark set " + pick("1", "2", "meta mark | 2", "mark and 1 xor 1") + maybe(3, " " + verdict(chain));
            case 3 ->
                "jump {\n%s %s\n%s\n}".formatted(transport(!family.equals("ip6")), verdict(chain), verdict(chain));
            default -> verdict(chain);
        };
    }

    private String verdict(int chain) {
        return chain < USER_CHAINS && random.nextInt(3) == 0
                ? pick("jump", "jump", "goto") + " c" + (chain + 1 + random.nextInt(USER_CHAINS - chain))
                : pick("accept", "accept", "accept", "drop", "drop", "return");
    }

    private String network(boolean ipv4) {
        Family version = ipv4 ? Family.IPV4 : Family.IPV6;
        String field = (ipv4 ? "ip " : "ip6 ") + pick("saddr ", "daddr ");
        Address one = RandomFirewall.address(version, random);
        Address other = RandomFirewall.address(version, random);
        String prefix = Network.prefix(one, version.addressBits() - 3).value() + "/" + (version.addressBits() - 3);
        return field
                + pick(
                        not() + one,
                        not() + prefix,
                        not() + "@nets" + (ipv4 ? 4 : 6),
                        order() + one,
                        not() + "{ " + prefix + ", " + other + " }",
                        not() + (one.compareTo(other) < 0 ? one + "-" + other : one),
                        ". meta l4proto " + not() + "{ %s . tcp, %s . udp }".formatted(one, other),
                        ipv4 ? "& 255.255.255.245 == 192.0.2.17" : "& ::5 != ::1");
    }

    private String transport(boolean ipv4) {
        String port = pick("tcp", "tcp", "udp", "sctp") + pick(" sport ", " dport ");
        return switch (random.nextInt(10)) {
            case 0, 1 -> port + not() + pick("ssh", "80", "22-80", "@ports", "$web", "{ $web, 1-22 }");
            case 2 -> port + order() + pick("22", "1023", "443");
            case 3 ->
                "tcp flags "
                        + pick(
                                "syn",
                                "syn,rst",
                                "!= syn",
                                "== syn|ack",
                                "& (syn|ack) == syn",
                                "& (syn|ack) syn",
                                "& (fin|rst) != 0",
                                "{ syn, ack }",
                                "syn / syn,ack",
                                "! fin,rst",
                                "& (fin|syn) < (fin|syn)");
            case 4 -> (ipv4 ? "icmp " : "icmpv6 ") + pick("type ", "code ") + not() + pick("3", "{ 1, 8, 128 }", "0-3");
            case 5 -> "meta l4proto . th dport " + not() + "@pairs";
            case 6 -> (ipv4 ? "ip protocol " : "ip6 nexthdr ") + not() + pick("tcp", "{ udp, gre }");
            default -> "meta l4proto " + not() + pick("tcp", "udp", "{ tcp, udp }", "{ icmp, ipv6-icmp }");
        };
    }

    private String further(boolean ipv4) {
        String header = ipv4 ? "ip " : "ip6 ";
        return switch (random.nextInt(tracks && !family.equals("netdev") ? 12 : 8)) {
            case 0 -> header + (ipv4 ? "ttl " : "hoplimit ") + pick(not(), order()) + pick("5", "64", "254");
            case 1 -> header + pick("dscp " + not() + pick("cs1", "ef", "{ 0, 4 }"), "ecn " + not() + "ect0");
            case 2 -> pick(header, "meta ") + "length " + pick(not(), order()) + pick("26", "46", "50", "66");
            case 3 -> pick("iifname ", "oifname ") + not() + pick("in0", "\"out*\"", "{ lo, out0 }");
            case 4 ->
                ipv4
                        ? "ip hdrlength " + pick(not(), order()) + "6"
                        : pick("exthdr rt exists", "exthdr dst missing", "rt type 0");
            case 5 -> header + (ipv4 ? "ttl" : "hoplimit") + " . meta l4proto { 64 . tcp, 5 . udp }";
            case 6, 7 -> "meta mark " + pick("1", "!= 0", "& 2 == 2", "{ 0, 2 }");
            default ->
                "ct state "
                        + pick(
                                "new",
                                "invalid",
                                "established,related",
                                "{ new, untracked }",
                                "!= new",
                                "! new,invalid",
                                "!= { established, invalid }",
                                "!= established,new");
        };
    }

    private String effect(boolean ipv4) {
        String over = maybe(2, "over ");
        return switch (random.nextInt(8)) {
            case 0, 1 -> "limit rate " + over + "1/hour burst " + (1 + random.nextInt(30)) + " packets";
            case 2 ->
                "meter m%d { %s saddr limit rate %s1/hour burst 2 packets }"
                        .formatted(meters++, ipv4 ? "ip" : "ip6", over);
            case 3 ->
                ipv4 ? pick("add @seen { ip saddr }", "update @seen { ip saddr }", "ip saddr " + not() + "@seen") : "";
            case 4 -> tracks && !family.equals("netdev") ? "notrack" : "";
            default -> "";
        };
    }

    private String not() {
        return maybe(4, "!= ");
    }

    private String order() {
        return pick("< ", "<= ", "> ", "ge ");
    }

    private String maybe(int oneIn, String text) {
        return random.nextInt(oneIn) == 0 ? text : "";
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
