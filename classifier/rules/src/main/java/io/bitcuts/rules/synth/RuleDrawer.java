package io.bitcuts.rules.synth;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.PortRange;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** Draws the rules of one set. {@link Random} is used because its sequence is the same in every JDK. */
final class RuleDrawer {
    private static final int FIRST_HIGH_PORT = 1024;
    private static final int MIN_HOSTS = 16;
    private static final int ESP = 50;
    private static final int AH = 51;
    private static final Weighted<Integer> COMMON_PORTS = new Weighted<>("""
            80:10 443:10 53:8 22:6 25:4 21:3 20:2 23:2 123:3 161:3 162:1 110:1 143:1 179:1 389:2 445:2 500:1 514:2
            636:1 993:1 1433:2 1521:3 1812:1 2049:1 3306:2 3389:2 4500:1 5060:1 5432:2 8080:3 8443:2
            """, Integer::valueOf);

    private final Family family;
    private final Profile profile;
    private final int count;
    private final Random random;
    private final Hosts sources;
    private final Hosts destinations;
    private final int[] localPorts;

    RuleDrawer(Synth.Kind kind, Family family, int count, long seed) {
        this.family = family;
        this.profile = Profile.of(kind);
        this.count = count;
        this.random = new Random(seed);
        this.sources = new Hosts(family, MIN_HOSTS + count / profile.rulesPerHost(), random);
        this.destinations = new Hosts(family, MIN_HOSTS + count / profile.rulesPerHost(), random);
        this.localPorts = new int[MIN_HOSTS + (int) Math.sqrt(count)];
        for (int index = 0; index < localPorts.length; index++) {
            localPorts[index] = FIRST_HIGH_PORT + (int) (60_000 * random.nextDouble() * random.nextDouble());
        }
    }

    /** Distinct rules, narrow ones first, so that few are shadowed. */
    List<SyntheticRule> draw() {
        record Ranked(int breadth, SyntheticRule rule) {}
        List<Ranked> rules = new ArrayList<>(count);
        Set<Long> seen = new HashSet<>();
        // Real sets grow by their hosts and sites. Rules that are broad in both addresses stay few.
        int broadLeft = (int) Math.sqrt(count);
        while (rules.size() < count) {
            Profile.Scopes scopes = profile.scopes().draw(random);
            if (scopes.isBroad() && broadLeft == 0) {
                continue;
            }
            SyntheticRule rule = draw(scopes, profile.services().draw(random));
            boolean matchesAll = scopes.isBroad() && rule.protocol() == 0;
            if (!matchesAll && seen.add(rule.fingerprint())) {
                rules.add(new Ranked(rule.breadth(), rule));
                broadLeft -= scopes.isBroad() ? 1 : 0;
            }
        }
        rules.sort(Comparator.comparingInt(Ranked::breadth));
        return rules.stream().map(Ranked::rule).toList();
    }

    private SyntheticRule draw(Profile.Scopes scopes, Profile.Service service) {
        return new SyntheticRule(
                network(sources, scopes.source()),
                network(destinations, scopes.destination()),
                ports(service.source()),
                ports(service.destination()),
                protocol(service));
    }

    /** IPv6 steps over an authentication header, so a rule for it could never match a packet. */
    private int protocol(Profile.Service service) {
        return switch (service.protocol()) {
            case Transport.ICMP -> family.icmp();
            case AH -> family == Family.IPV4 ? AH : ESP;
            default -> service.protocol();
        };
    }

    private Network network(Hosts hosts, Profile.Scope scope) {
        return Network.prefix(
                hosts.draw(random), (family == Family.IPV4 ? scope.ipv4Lengths : scope.ipv6Lengths).draw(random));
    }

    private PortRange ports(Profile.Ports kind) {
        return switch (kind) {
            case ANY -> PortRange.ALL;
            case LOW -> new PortRange(0, FIRST_HIGH_PORT - 1);
            case HIGH -> new PortRange(FIRST_HIGH_PORT, PortRange.MAX_PORT);
            case EXACT -> PortRange.of(random.nextInt(3) == 0 ? localPort() : COMMON_PORTS.draw(random));
            case RANGE -> {
                int low = localPort();
                yield new PortRange(low, low + 1 + low % (low % 4 == 0 ? 1000 : 50));
            }
        };
    }

    private int localPort() {
        return localPorts[random.nextInt(localPorts.length)];
    }
}
