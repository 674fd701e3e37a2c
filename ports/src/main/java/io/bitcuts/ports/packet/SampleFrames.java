package io.bitcuts.ports.packet;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/** Frames that exercise the parser. They have no checksums and never leave the process. */
public final class SampleFrames {
    private static final int TRANSPORT_BYTES = 26;
    private static final int[] PROTOCOLS = {Transport.TCP, Transport.UDP, Transport.ICMP, Transport.SCTP, 47};
    private static final int[] EXTENSIONS = {
        Wire.HOP_BY_HOP, Wire.ROUTING, Wire.AUTHENTICATION, Wire.DESTINATION_OPTIONS
    };
    private static final int[] TAGS = {Wire.TYPE_VLAN, Wire.TYPE_SERVICE_VLAN, Wire.TYPE_OLD_SERVICE_VLAN};

    private SampleFrames() {}

    /** An untagged frame with this key, as far as its protocol has the fields: 60 bytes for IPv4, 80 for IPv6. */
    public static byte[] plain(Key key) {
        int protocol = Transport.protocol(key.transport());
        boolean ipv4 = key.family() == Family.IPV4;
        ByteBuffer frame =
                ByteBuffer.allocate(Wire.ETHERNET_BYTES + (ipv4 ? Wire.IPV4_BYTES : Wire.IPV6_BYTES) + TRANSPORT_BYTES);
        frame.position(Wire.ETHER_TYPE_OFFSET);
        if (ipv4) {
            frame.putChar((char) Wire.TYPE_IPV4).putInt(0x4500_0000 | Wire.IPV4_BYTES + TRANSPORT_BYTES);
            frame.putInt(0).putInt(64 << 24 | protocol << 16);
        } else {
            frame.putChar((char) Wire.TYPE_IPV6).putInt(0x6000_0000).putInt(TRANSPORT_BYTES << 16 | protocol << 8 | 64);
        }
        for (int word = 0; word < key.family().addressWords(); word++) {
            frame.putLong(key.word(word));
        }
        putTransport(frame.slice(), key.transport());
        return frame.array();
    }

    private static void putTransport(ByteBuffer header, long transport) {
        int protocol = Transport.protocol(transport);
        if (Transport.hasPorts(protocol)) {
            header.putChar((char) Transport.sourcePort(transport)).putChar((char) Transport.destinationPort(transport));
            header.putChar(TransportHeaders.LENGTH_OFFSET, (char) TRANSPORT_BYTES);
            header.putChar(TransportHeaders.TCP_FLAGS_OFFSET, (char) (0x5000 | Transport.detail(transport) & 0xFF));
        } else {
            header.putChar((char) Transport.detail(transport));
        }
    }

    /** The same frame under one more VLAN tag. */
    public static byte[] tagged(byte[] frame, int tagType) {
        ByteBuffer longer = ByteBuffer.wrap(withGap(frame, Wire.ETHER_TYPE_OFFSET, Wire.VLAN_TAG_BYTES));
        return longer.putInt(Wire.ETHER_TYPE_OFFSET, tagType << 16 | 1).array();
    }

    /** An untagged IPv4 frame without options, given this many words of them. */
    public static byte[] withOptions(byte[] frame, int words) {
        ByteBuffer longer =
                ByteBuffer.wrap(withGap(frame, Wire.ETHERNET_BYTES + Wire.IPV4_BYTES, words * Integer.BYTES));
        longer.put(14, (byte) (0x45 + words));
        return longer.putChar(16, (char) (longer.getChar(16) + words * Integer.BYTES))
                .array();
    }

    /** An untagged IPv6 frame with an extension header of eight bytes before its others. */
    public static byte[] withExtension(byte[] frame, int kind) {
        int start = Wire.ETHERNET_BYTES + Wire.IPV6_BYTES;
        ByteBuffer longer = ByteBuffer.wrap(withGap(frame, start, Wire.EXTENSION_UNIT_BYTES));
        longer.put(start, longer.get(20)).put(20, (byte) kind);
        return longer.putChar(18, (char) (longer.getChar(18) + Wire.EXTENSION_UNIT_BYTES))
                .array();
    }

    /** An untagged frame of either family as a fragment, at an offset in units of eight bytes. */
    public static byte[] fragment(byte[] frame, int offset, boolean more) {
        if (ByteBuffer.wrap(frame).getChar(Wire.ETHER_TYPE_OFFSET) == Wire.TYPE_IPV4) {
            return withChar(frame, 20, offset | (more ? Wire.MORE_FRAGMENTS : 0));
        }
        return withChar(withExtension(frame, Wire.FRAGMENT), 56, offset << 3 | (more ? 1 : 0));
    }

    /** A copy with two bytes replaced. */
    public static byte[] withChar(byte[] frame, int offset, int value) {
        return ByteBuffer.wrap(frame.clone()).putChar(offset, (char) value).array();
    }

    /** Frames of every shape that the parser knows, sound and unsound. */
    public static List<byte[]> oddities(RandomGenerator random) {
        List<byte[]> frames = new ArrayList<>();
        for (byte[] shape : shapes(random)) {
            frames.add(shape);
            frames.add(Arrays.copyOf(shape, shape.length + random.nextInt(1400)));
            frames.add(Arrays.copyOf(shape, random.nextInt(shape.length)));
            // Every length field of these shapes starts at an even offset.
            for (int offset = Wire.ETHER_TYPE_OFFSET; offset < shape.length - 1; offset += 2) {
                frames.add(withChar(shape, offset, random.nextBoolean() ? random.nextInt(48) : random.nextInt()));
            }
            int transport = shape.length - TRANSPORT_BYTES;
            for (int stated : new int[] {0, 0xF000}) {
                byte[] misstated = withChar(shape, transport + TransportHeaders.LENGTH_OFFSET, stated);
                frames.add(withChar(misstated, transport + TransportHeaders.TCP_FLAGS_OFFSET, stated));
            }
            for (int statedBytes : new int[] {0, 4, 8, 24, 28}) {
                byte[] brief = withChar(withChar(shape, 16, statedBytes), 18, statedBytes);
                frames.add(brief);
                frames.add(Arrays.copyOf(brief, (shape[14] >> 4 == 4 ? 14 : 54) + statedBytes));
            }
        }
        return frames;
    }

    private static List<byte[]> shapes(RandomGenerator random) {
        List<byte[]> shapes = new ArrayList<>();
        for (int protocol : PROTOCOLS) {
            long transport = Transport.of(random.nextInt(1 << 16), random.nextInt(1 << 16), protocol, 2);
            byte[] ipv4 = plain(Key.ipv4(random.nextInt(), random.nextInt(), transport));
            byte[] ipv6 = plain(Key.ipv6(random.nextLong(), 1, random.nextLong(), 2, transport));
            for (byte[] frame : List.of(ipv4, ipv6)) {
                shapes.addAll(
                        List.of(frame, fragment(frame, 0, true), fragment(frame, 1, true), fragment(frame, 9, false)));
                shapes.add(tagged(frame, TAGS[shapes.size() % TAGS.length]));
            }
            shapes.add(withOptions(ipv4, 2));
            shapes.add(withChar(ipv4, Wire.ETHER_TYPE_OFFSET, Wire.TYPE_ARP));
            shapes.add(withChar(ipv4, 14, 0x4400));
            shapes.add(withChar(ipv4, Wire.ETHER_TYPE_OFFSET, LinkControl.TYPE_LLDP));
            shapes.add(withChar(withChar(withChar(ipv4, Wire.ETHER_TYPE_OFFSET, 38), 14, 0x4242), 16, 0x0300));
            shapes.add(withExtension(ipv6, EXTENSIONS[shapes.size() % EXTENSIONS.length]));
        }
        return shapes;
    }

    private static byte[] withGap(byte[] frame, int offset, int gapBytes) {
        return ByteBuffer.allocate(frame.length + gapBytes)
                .put(0, frame, 0, offset)
                .put(offset + gapBytes, frame, offset, frame.length - offset)
                .array();
    }
}
