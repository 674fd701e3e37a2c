package io.bitcuts.rules.synth;

import io.bitcuts.rules.syntax.Tokens;
import java.util.List;

/**
 * The shares that make one kind of rule set.
 *
 * @param scopes pairs of source and destination scope
 * @param services protocols with a class for each port
 * @param rulesPerHost how often an address is used again
 */
record Profile(Weighted<Scopes> scopes, Weighted<Service> services, int rulesPerHost) {
    /** How much an address condition takes in, with the prefix lengths that stand for that in each family. */
    enum Scope {
        HOST("32:1", "128:1"),
        SUBNET("31:3 30:3 29:2 28:3 27:2 26:1 25:1", "127:1 126:1 120:1 112:1 96:1 64:10"),
        SITE("24:8 23:3 22:3 21:2 20:1", "60:1 56:4 52:1 48:8 44:1"),
        REGION("19:1 18:1 17:1 16:6 14:1 12:1 8:1", "40:2 36:1 32:6 29:1 24:1"),
        ANY("0:1", "0:1");

        @SuppressWarnings("ImmutableEnumChecker")
        final Weighted<Integer> ipv4Lengths;

        @SuppressWarnings("ImmutableEnumChecker")
        final Weighted<Integer> ipv6Lengths;

        Scope(String ipv4, String ipv6) {
            ipv4Lengths = new Weighted<>(ipv4, Integer::valueOf);
            ipv6Lengths = new Weighted<>(ipv6, Integer::valueOf);
        }
    }

    /** The port classes of the ClassBench paper. */
    enum Ports {
        ANY,
        LOW,
        HIGH,
        RANGE,
        EXACT
    }

    record Scopes(Scope source, Scope destination) {
        static Scopes parse(String text) {
            List<String> parts = Tokens.split(text, ",");
            return new Scopes(Scope.valueOf(parts.get(0)), Scope.valueOf(parts.get(1)));
        }

        boolean isBroad() {
            return source.compareTo(Scope.REGION) >= 0 && destination.compareTo(Scope.REGION) >= 0;
        }
    }

    /** Protocol 0 stands for any. */
    record Service(int protocol, Ports source, Ports destination) {
        static Service parse(String text) {
            List<String> parts = Tokens.split(text, ",");
            return new Service(
                    Integer.parseInt(parts.get(0)), Ports.valueOf(parts.get(1)), Ports.valueOf(parts.get(2)));
        }
    }

    static Profile of(Synth.Kind kind) {
        return switch (kind) {
            case ACL -> of("""
                    HOST,HOST:96 HOST,SUBNET:14 SUBNET,HOST:28 SUBNET,SUBNET:8 HOST,SITE:12 SITE,HOST:16 SITE,SITE:8
                    HOST,REGION:6 SITE,REGION:4 REGION,HOST:2 ANY,HOST:2 HOST,ANY:2 REGION,REGION:1 ANY,REGION:1
                    """, """
                    6,ANY,EXACT:55 6,ANY,RANGE:11 6,ANY,ANY:14 6,ANY,HIGH:2 17,ANY,EXACT:6 17,ANY,ANY:1 1,ANY,ANY:3
                    0,ANY,ANY:8
                    """, 4);
            case FW -> of("""
                    ANY,HOST:60 ANY,SUBNET:24 ANY,SITE:8 HOST,ANY:22 SUBNET,ANY:14 SITE,ANY:4 HOST,HOST:26
                    SUBNET,HOST:12 HOST,SUBNET:8 SUBNET,SUBNET:10 SITE,SITE:6 ANY,REGION:2 REGION,ANY:2 ANY,ANY:2
                    """, """
                    6,ANY,EXACT:30 6,HIGH,EXACT:8 6,EXACT,HIGH:5 6,HIGH,HIGH:3 6,ANY,ANY:6 6,ANY,LOW:1 6,ANY,RANGE:2
                    17,ANY,EXACT:14 17,EXACT,EXACT:10 17,EXACT,ANY:3 17,HIGH,RANGE:2 1,ANY,ANY:5 47,ANY,ANY:5
                    50,ANY,ANY:2 0,ANY,ANY:4
                    """, 2);
            case IPC -> of("""
                    HOST,HOST:44 HOST,SITE:26 SITE,HOST:26 SITE,SITE:30 SUBNET,HOST:10 HOST,SUBNET:10 SUBNET,SITE:8
                    REGION,HOST:8 HOST,REGION:8 REGION,SITE:6 ANY,HOST:8 HOST,ANY:6 ANY,SITE:4 SITE,ANY:4
                    REGION,REGION:1 ANY,REGION:1
                    """, """
                    0,ANY,ANY:32 6,ANY,EXACT:18 6,ANY,ANY:5 6,EXACT,ANY:3 6,ANY,RANGE:3 6,HIGH,EXACT:2
                    17,ANY,EXACT:16 17,EXACT,EXACT:7 17,ANY,ANY:7 17,EXACT,ANY:3 17,ANY,HIGH:2 1,ANY,ANY:1 51,ANY,ANY:1
                    """, 3);
        };
    }

    private static Profile of(String scopes, String services, int rulesPerHost) {
        return new Profile(
                new Weighted<>(scopes, Scopes::parse), new Weighted<>(services, Service::parse), rulesPerHost);
    }
}
