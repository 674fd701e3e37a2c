package io.bitcuts.cli.rules;

import io.bitcuts.ports.packet.SampleFrames;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.syntax.Address;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Random;

/** Routable frames of every shape, each with a number in its IPv4 identification or IPv6 flow label. */
final class NumberedFrames {
    static final String ROUTER_MAC = "02:00:00:00:00:01";

    /** Lower than what the router gives to replies of its own. */
    private static final int HOP_LIMIT = 40;

    private static final int ETHER_TYPE_OFFSET = 12;
    private static final int ETHERNET_BYTES = 14;
    private static final int TYPE_IPV4 = 0x0800;
    private static final int HOP_BY_HOP = 0;
    private static final int GRE = 47;
    private static final int ROUTING = 43;
    private static final int AUTHENTICATION = 51;
    private static final int DESTINATION_OPTIONS = 60;
    private static final int[] TCP_FLAGS = {0x00, 0x02, 0x02, 0x12, 0x10, 0x04, 0x05, 0x18, 0xC2, 0x40};
    private static final int[] ICMP_MESSAGES = {0x0800, 0x8000, 0x0303, 0x0301, 0x0104, 0x0100, 0x0B00, 0x0000};
    private static final int[] EXTENSIONS = {ROUTING, DESTINATION_OPTIONS, AUTHENTICATION};

    private NumberedFrames() {}

    /**
     * The frame avoids its back end's quirks. nft takes the data of a later fragment for a transport header, and IPv6's
     * authentication header for the protocol. Legacy drops a later fragment that starts with an extension header.
     */
    static byte[] draw(Family family, Random random, int number, boolean legacy) {
        Key key = key(family, random);
        int shape = random.nextInt(6);
        byte[] frame = SampleFrames.plain(shape == 1 && !legacy ? key.withField(family.protocolField(), GRE) : key);
        boolean hidesProtocol = family == Family.IPV6 && shape == 1;
        if (random.nextInt(5) == 0 && !(legacy && hidesProtocol)) {
            frame = family == Family.IPV4
                    ? SampleFrames.withOptions(frame, 1 + random.nextInt(10))
                    : SampleFrames.withExtension(frame, EXTENSIONS[random.nextInt(legacy ? 3 : 2)]);
        }
        frame = switch (shape) {
            case 0 -> SampleFrames.fragment(frame, 0, true);
            case 1 -> SampleFrames.fragment(frame, 2 + random.nextInt(100), random.nextBoolean());
            default -> frame;
        };
        if (family == Family.IPV6 && random.nextInt(8) == 0) {
            frame = SampleFrames.withExtension(frame, HOP_BY_HOP);
        }
        return numbered(frame, number, HOP_LIMIT);
    }

    /** Addresses a frame to the router, and numbers it. */
    static byte[] numbered(byte[] frame, int number, int hopLimit) {
        ByteBuffer bytes = ByteBuffer.wrap(frame).put(HexFormat.ofDelimiter(":").parseHex(ROUTER_MAC + ":02"));
        if (bytes.getChar(ETHER_TYPE_OFFSET) != TYPE_IPV4) {
            return bytes.putChar(16, (char) number).put(21, (byte) hopLimit).array();
        }
        bytes.putChar(18, (char) number).put(22, (byte) hopLimit).putChar(24, (char) 0);
        return bytes.putChar(24, headerChecksum(bytes)).array();
    }

    /** The frame's number, or -1 if it is not one of ours. */
    static int numberOf(byte[] frame) {
        ByteBuffer bytes = ByteBuffer.wrap(frame);
        boolean ipv4 = bytes.getChar(ETHER_TYPE_OFFSET) == TYPE_IPV4;
        int hopsTaken = HOP_LIMIT - bytes.get(ipv4 ? 22 : 21);
        return hopsTaken == 0 || hopsTaken == 1 ? bytes.getChar(ipv4 ? 18 : 16) : -1;
    }

    static Key key(Family family, Random random) {
        int icmp = family == Family.IPV4 ? Transport.ICMP : Transport.ICMPV6;
        int protocol = pick(random, new int[] {6, 6, 6, 17, 17, icmp, icmp, Transport.SCTP, Transport.UDP_LITE, GRE});
        long transport = Transport.of(
                pick(random, RandomFirewall.PORTS),
                pick(random, RandomFirewall.PORTS),
                protocol,
                pick(random, protocol == icmp ? ICMP_MESSAGES : TCP_FLAGS));
        Address source = RandomFirewall.address(family, random);
        Address destination = RandomFirewall.address(family, random);
        return family == Family.IPV4
                ? Key.ipv4((int) source.piece(0), (int) destination.piece(0), transport)
                : Key.ipv6(source.high(), source.low(), destination.high(), destination.low(), transport);
    }

    private static char headerChecksum(ByteBuffer frame) {
        int sum = 0;
        for (int at = 0; at < (frame.get(ETHERNET_BYTES) & 0xF) * Integer.BYTES; at += Short.BYTES) {
            sum += frame.getChar(ETHERNET_BYTES + at);
        }
        return (char) ~(sum % 0xFFFF == 0 ? 0xFFFF : sum % 0xFFFF);
    }

    private static int pick(Random random, int[] choices) {
        return choices[random.nextInt(choices.length)];
    }
}
