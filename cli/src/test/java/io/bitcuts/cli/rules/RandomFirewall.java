package io.bitcuts.cli.rules;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Address;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Seeded iptables files over so few addresses and ports that rules overlap and packets hit them. */
final class RandomFirewall {
    static final int[] PORTS = {0, 1, 21, 22, 23, 79, 80, 81, 443, 1023, 1024, 65_534, 65_535};
    private static final int USER_CHAINS = 4;

    private final Family family;
    private final Random random;
    private final boolean ipv4;

    RandomFirewall(Family family, Random random) {
        this.family = family;
        this.random = random;
        this.ipv4 = family == Family.IPV4;
    }

    /** One of 32 addresses in two documentation networks. */
    static Address address(Family family, Random random) {
        int host = 16 + random.nextInt(16);
        boolean first = random.nextBoolean();
        return Address.parse(
                family == Family.IPV4
                        ? (first ? "192.0.2." : "198.51.100.") + host
                        : (first ? "2001:db8:1::" : "2001:db8:2:0:8000::") + Integer.toHexString(host));
    }

    String text() {
        List<String> lines = new ArrayList<>(List.of("*filter", ":FORWARD " + pick("ACCEPT", "DROP") + " [0:0]"));
        for (int chain = 1; chain <= USER_CHAINS; chain++) {
            lines.add(":user" + chain + " - [0:0]");
        }
        for (int chain = 0; chain <= USER_CHAINS; chain++) {
            for (int count = chain == 0 ? 6 + random.nextInt(10) : random.nextInt(7); count > 0; count--) {
                lines.add("-A " + (chain == 0 ? "FORWARD" : "user" + chain) + conditions() + " " + target(chain));
            }
        }
        return String.join("\n", lines) + "\nCOMMIT\n";
    }

    private String target(int chain) {
        if (chain < USER_CHAINS && random.nextInt(3) == 0) {
            return pick("-j", "-j", "-j", "-g") + " user" + (chain + 1 + random.nextInt(USER_CHAINS - chain));
        }
        return "-j " + pick("ACCEPT", "ACCEPT", "ACCEPT", "DROP", "DROP", "REJECT", "RETURN", "RETURN", "NFLOG");
    }

    private String conditions() {
        return maybe(3, () -> not() + " -s " + network())
                + maybe(3, () -> not() + " -d " + network())
                + maybe(6, () -> " -m iprange" + not() + pick(" --src-range ", " --dst-range ") + range())
                + maybe(8, () -> not() + " -i " + pick("in0", "in+", "eth0"))
                + maybe(8, () -> not() + " -o " + pick("out0", "o+", "in0"))
                + (ipv4 ? maybe(8, () -> not() + " -f") : "")
                + protocol()
                + maybe(6, () -> " -m comment --comment \"say \\\"-j DROP\\\" # here\"");
    }

    private String network() {
        int bits = family.addressBits();
        String holes = ipv4 ? "255.255.255.245" : "ffff:ffff:ffff::5";
        return address(family, random)
                + pick("", "/" + (bits - 1), "/" + (bits - 2), "/" + (bits - 3), ipv4 ? "/24" : "/48", "/" + holes);
    }

    private String range() {
        return Stream.of(address(family, random), address(family, random))
                .sorted()
                .map(Address::toString)
                .collect(Collectors.joining("-"));
    }

    private String protocol() {
        return switch (random.nextInt(10)) {
            case 0, 1 -> " -p tcp" + ports() + maybe(2, this::flags);
            case 2 -> " -p udp" + ports();
            case 3 ->
                " -p " + pick("tcp", "udp", "sctp", "udplite") + " -m multiport" + not() + " "
                        + pick("--sports ", "--dports ", "--ports ") + port() + "," + portRange() + "," + port();
            case 4 ->
                (ipv4 ? " -p icmp" + not() + " --icmp-type " : " -p ipv6-icmp" + not() + " --icmpv6-type ")
                        + pick("echo-request", "port-unreachable", "destination-unreachable", "3/1", "ttl-exceeded");
            case 5, 6 -> not() + " -p " + pick("tcp", "udp", "47", ipv4 ? "icmp" : "icmpv6");
            case 7 -> " -p sctp --dport " + portRange();
            default -> "";
        };
    }

    private String ports() {
        return maybe(3, () -> not() + " --sport " + pick(port(), portRange()))
                + maybe(2, () -> not() + " --dport " + pick(port(), portRange(), ":1023", "1024:"));
    }

    private String flags() {
        return not()
                + pick(" --syn", " --tcp-flags SYN,ACK SYN,ACK", " --tcp-flags ALL NONE", " --tcp-flags RST,FIN RST");
    }

    private String port() {
        return Integer.toString(PORTS[random.nextInt(PORTS.length)]);
    }

    private String portRange() {
        int low = 1 + random.nextInt(PORTS.length - 2);
        return PORTS[low] + ":" + PORTS[low + 1 + random.nextInt(PORTS.length - 1 - low)];
    }

    private String not() {
        return maybe(4, () -> " !");
    }

    private String maybe(int oneIn, Supplier<String> text) {
        return random.nextInt(oneIn) == 0 ? text.get() : "";
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
