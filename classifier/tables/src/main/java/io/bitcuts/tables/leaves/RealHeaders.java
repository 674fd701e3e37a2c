package io.bitcuts.tables.leaves;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.FieldSet;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.rules.header.Transport;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Draws keys that a real frame can have: ports only with a protocol that has them, a detail only with TCP and ICMP,
 * and no IPv6 extension header in place of a protocol. Each constant stands for the protocols that it may use.
 */
public enum RealHeaders {
    ANY(0, 255),
    TCP(Transport.TCP, Transport.TCP),
    UDP(Transport.UDP, Transport.UDP);

    private static final Set<Integer> EXTENSION_HEADERS = Set.of(0, 43, 44, 51, 60, 135, 139, 140);
    /** ACK, SYN, PSH+ACK, SYN+ACK, FIN+ACK and RST. Devices may drop other combinations as attacks. */
    private static final int[] USUAL_TCP_FLAGS = {0x10, 0x02, 0x18, 0x12, 0x11, 0x04};

    private static final int PROTOCOLS = 256;
    private static final int ADDRESS_DRAWS = 16;

    private final int lowestProtocol;
    private final int highestProtocol;

    RealHeaders(int lowestProtocol, int highestProtocol) {
        this.lowestProtocol = lowestProtocol;
        this.highestProtocol = highestProtocol;
    }

    /** A key of the region, with TCP or UDP where it allows them, or null if the region holds no real key. */
    public @Nullable Key draw(Region region, RandomGenerator random) {
        int first = random.nextBoolean() ? Transport.TCP : Transport.UDP;
        int second = Transport.TCP + Transport.UDP - first;
        for (int protocol : new int[] {first, second, region.family().icmp()}) {
            if (fits(region, protocol)) {
                return draw(region, protocol, random);
            }
        }
        return drawAnyProtocol(region, random);
    }

    /** As {@link #draw}, but favouring no protocol. */
    public @Nullable Key drawAnyProtocol(Region region, RandomGenerator random) {
        FieldSet protocols = region.field(region.family().protocolField());
        int start = (int) protocols.sample(random);
        for (int step = 0; step < (protocols.low() == protocols.high() ? 1 : PROTOCOLS); step++) {
            int protocol = (start + step) % PROTOCOLS;
            if (fits(region, protocol)) {
                return draw(region, protocol, random);
            }
        }
        return null;
    }

    /** The key without the fields that its protocol lacks, or null if the protocol itself cannot be used. */
    public @Nullable Key nearest(Key key) {
        Family family = key.family();
        long word = key.transport();
        int protocol = Transport.protocol(word);
        if (!allows(family, protocol)) {
            return null;
        }
        boolean ports = Transport.hasPorts(protocol);
        long real = Transport.of(
                ports ? Transport.sourcePort(word) : 0,
                ports ? Transport.destinationPort(word) : 0,
                protocol,
                Transport.detail(word) & detailMax(family, protocol));
        return real == word ? key : Key.ofWords(family, at -> at == family.transportWord() ? real : key.word(at));
    }

    /** Whether a router would forward the key: neither address is multicast, loopback, link-local or reserved. */
    public static boolean routable(Key key) {
        Family family = key.family();
        return routable(family, key.field(family.sourceField()))
                && routable(family, key.field(family.destinationField()));
    }

    private static boolean routable(Family family, long firstPiece) {
        long firstByte = firstPiece >>> 24;
        if (family == Family.IPV6) {
            return firstByte != 0 && firstByte < 0xFE;
        }
        return firstByte != 0 && firstByte != 127 && firstByte < 224 && firstPiece >>> 16 != 0xA9FE;
    }

    private boolean allows(Family family, int protocol) {
        return protocol >= lowestProtocol
                && protocol <= highestProtocol
                && (family == Family.IPV4 || !EXTENSION_HEADERS.contains(protocol));
    }

    private boolean fits(Region region, int protocol) {
        Family family = region.family();
        boolean zeroPorts = region.field(family.sourcePortField()).low() == 0
                && region.field(family.destinationPortField()).low() == 0;
        return region.field(family.protocolField()).contains(protocol)
                && (zeroPorts || Transport.hasPorts(protocol))
                && region.field(family.detailField()).low() <= detailMax(family, protocol)
                && allows(family, protocol);
    }

    private static int detailMax(Family family, int protocol) {
        if (protocol == Transport.TCP) {
            return 0xFF;
        }
        return protocol == family.icmp() ? 0xFFFF : 0;
    }

    private static Key draw(Region region, int protocol, RandomGenerator random) {
        Family family = region.family();
        return Key.ofFields(family, field -> {
            FieldSet values = region.field(field);
            if (field == family.protocolField()) {
                return protocol;
            } else if (field == family.detailField()) {
                return detail(values, family, protocol, random);
            } else if (family.isPort(field)) {
                return Transport.hasPorts(protocol) ? values.sample(random) : 0;
            }
            boolean startsAddress = field == family.sourceField() || field == family.destinationField();
            return startsAddress ? firstPiece(values, family, random) : values.sample(random);
        });
    }

    private static long firstPiece(FieldSet values, Family family, RandomGenerator random) {
        long piece = values.sample(random);
        for (int draw = 1; draw < ADDRESS_DRAWS && !routable(family, piece); draw++) {
            piece = values.sample(random);
        }
        return piece;
    }

    private static long detail(FieldSet values, Family family, int protocol, RandomGenerator random) {
        if (protocol == Transport.TCP) {
            int start = random.nextInt(USUAL_TCP_FLAGS.length);
            for (int step = 0; step < USUAL_TCP_FLAGS.length; step++) {
                int flags = USUAL_TCP_FLAGS[(start + step) % USUAL_TCP_FLAGS.length];
                if (values.contains(flags)) {
                    return flags;
                }
            }
        }
        FieldSet real = values.intersection(new FieldSet(0, detailMax(family, protocol), 0));
        return real == null ? values.low() : real.sample(random);
    }
}
