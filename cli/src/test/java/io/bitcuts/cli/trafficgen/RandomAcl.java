package io.bitcuts.cli.trafficgen;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;

/** Seeded, overlapping rules, written both as an access list and as an nftables chain. */
record RandomAcl(List<Line> lines) {
    record Line(boolean permit, String protocol, String source, String destination, int lowPort, int highPort) {
        boolean hasPorts() {
            return protocol.equals("tcp") || protocol.equals("udp");
        }
    }

    static RandomAcl of(int count, boolean ipv6) {
        Random random = new Random(1);
        List<Line> lines = new ArrayList<>();
        List<String> protocols = List.of("tcp", "tcp", "udp", "udp", "icmp", ipv6 ? "ipv6" : "ip");
        for (int rule = 0; rule < count; rule++) {
            int port = 1 + random.nextInt(2000);
            lines.add(new Line(
                    rule % 3 != 0,
                    protocols.get(random.nextInt(protocols.size())),
                    prefix(random, 1, ipv6),
                    prefix(random, 2, ipv6),
                    port,
                    port + random.nextInt(500)));
        }
        return new RandomAcl(lines);
    }

    private static String prefix(Random random, int side, boolean ipv6) {
        int network = random.nextInt(12);
        if (random.nextInt(4) == 0) {
            return (ipv6 ? "2001:db8:%d%02d::/48" : "10.%d%02d.0.0/16").formatted(side, network);
        }
        return (ipv6 ? "2001:db8:%d%02d:%d::/64" : "10.%d%02d.%d.0/24").formatted(side, network, random.nextInt(4));
    }

    /** With the action of one rule, counted from 1, turned round. */
    RandomAcl flipped(int rule) {
        List<Line> changed = new ArrayList<>(lines);
        Line old = lines.get(rule - 1);
        changed.set(
                rule - 1, new Line(!old.permit, old.protocol, old.source, old.destination, old.lowPort, old.highPort));
        return new RandomAcl(changed);
    }

    private boolean ipv6() {
        return lines.getFirst().source.contains(":");
    }

    String acl() {
        String family = ipv6() ? "ipv6" : "ip";
        return lines.stream()
                .map(line ->
                        String.join(" ", line.permit ? "permit" : "deny", line.protocol, line.source, line.destination)
                                + (line.hasPorts() ? " range " + line.lowPort + " " + line.highPort : ""))
                .collect(Collectors.joining("\n", family + " access-list test\n", "\ndeny " + family + " any any\n"));
    }

    String nftables() {
        return lines.stream()
                .map(this::nftables)
                .collect(Collectors.joining(
                        "\n",
                        "flush ruleset\ntable inet filter {\nchain forward {\n"
                                + "type filter hook forward priority 0; policy drop;\n",
                        "\n}\nchain passed {\ntype filter hook forward priority 10; counter\n}\n}\n"));
    }

    private String nftables(Line line) {
        String transport =
                line.hasPorts() ? "%s dport %d-%d".formatted(line.protocol, line.lowPort, line.highPort) : "";
        if (line.protocol.equals("icmp")) {
            transport = "meta l4proto " + (ipv6() ? 58 : 1);
        }
        return "%1$s saddr %2$s %1$s daddr %3$s %4$s %5$s"
                .formatted(
                        ipv6() ? "ip6" : "ip",
                        line.source,
                        line.destination,
                        transport,
                        line.permit ? "accept" : "drop");
    }
}
