package io.bitcuts.rules.synth;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Address;
import java.util.Random;

/** Addresses that cluster as real ones do: most are a neighbour of an earlier one, so their prefixes nest. */
final class Hosts {
    private static final Weighted<Integer> IPV4_SHARED_BITS =
            new Weighted<>("0:2 8:3 12:2 16:6 20:5 24:10 27:4", Integer::valueOf);
    private static final Weighted<Integer> IPV6_SHARED_BITS =
            new Weighted<>("0:2 16:2 32:6 40:3 48:7 56:4 64:5 112:3", Integer::valueOf);
    private static final int FIRST_MULTICAST_OCTET = 224;
    private static final int LOOPBACK_OCTET = 127;

    private final Address[] addresses;

    Hosts(Family family, int count, Random random) {
        addresses = new Address[count];
        for (int index = 0; index < count; index++) {
            Address fresh = unicast(family, random);
            int shared = (family == Family.IPV4 ? IPV4_SHARED_BITS : IPV6_SHARED_BITS).draw(random);
            Address neighbour = index == 0 ? fresh : addresses[random.nextInt(index)];
            addresses[index] = fresh.xor(fresh.xor(neighbour).and(Address.mask(family, shared)));
        }
    }

    private static Address unicast(Family family, Random random) {
        if (family == Family.IPV6) {
            return new Address(family, 1L << 61 | random.nextLong() >>> 4, random.nextLong());
        }
        long octet = 1L + random.nextInt(FIRST_MULTICAST_OCTET - 2);
        return Address.ipv4((octet < LOOPBACK_OCTET ? octet : octet + 1) << 24 | random.nextInt(1 << 24));
    }

    /** Early hosts are drawn more often, like servers that many rules name. */
    Address draw(Random random) {
        return addresses[(int) (addresses.length * random.nextDouble() * random.nextDouble())];
    }
}
