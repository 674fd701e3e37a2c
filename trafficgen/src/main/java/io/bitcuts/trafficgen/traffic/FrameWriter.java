package io.bitcuts.trafficgen.traffic;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;

/** Lays out one valid frame for a header: Ethernet, IP, the transport header, zeros and the {@link Stamp}. */
final class FrameWriter {
    static final int ETHERNET_BYTES = 14;
    static final int VLAN_TAG_BYTES = 4;
    static final int IPV4_BYTES = 20;
    static final int IPV6_BYTES = 40;
    static final short TYPE_IPV4 = 0x0800;
    static final short TYPE_IPV6 = (short) 0x86DD;
    static final short TYPE_VLAN = (short) 0x8100;

    static final byte HOP_LIMIT = 64;
    static final short DONT_FRAGMENT = 0x4000;
    static final int TCP_BYTES = 20;
    private static final int UDP_BYTES = 8;
    private static final int ICMP_BYTES = 8;
    private static final int DCCP_BYTES = 16;
    /** A data packet with a long sequence number. */
    private static final byte DCCP_DATA = 2 << 1 | 1;

    private static final int SCTP_COMMON_BYTES = 12;
    private static final int SCTP_CHUNK_BYTES = 4;
    private static final byte SCTP_PADDING_CHUNK = (byte) 0x84;
    private static final int IGMP = 2;
    private static final int IGMP_BYTES = 8;
    private static final byte IGMP_REPORT = 0x16;
    private static final int EIGRP = 88;
    private static final int PIM = 103;
    private static final int VRRP = 112;

    private final FrameLayout layout;
    private final long stamp;
    private final int networkStart;
    private final ByteBuffer frame = ByteBuffer.allocate(FrameSize.MAX_BYTES);

    FrameWriter(FrameLayout layout, long stamp) {
        this.layout = layout;
        this.stamp = stamp;
        this.networkStart = ETHERNET_BYTES + (layout.vlan().isPresent() ? VLAN_TAG_BYTES : 0);
    }

    /** The frame's length without FCS. A tagged frame stays long enough to need no padding once its tag is gone. */
    int length(Key key, int position) {
        int needed = transportStart(key) + transportBytes(key) + Stamp.BYTES;
        return Math.max(layout.size().bytesAt(position) - FrameSize.FCS_BYTES, Math.max(shortest(), needed));
    }

    int ipBytes(Key key, int position) {
        return length(key, position) - networkStart;
    }

    int transportStart(Key key) {
        return networkStart + (key.family() == Family.IPV4 ? IPV4_BYTES : IPV6_BYTES);
    }

    /** The frame, at the start of an array that the next call overwrites. */
    byte[] write(Key key, int length) {
        Arrays.fill(frame.array(), 0, length, (byte) 0);
        frame.clear().limit(length);
        for (int at = 0; at < Stamp.BYTES; at++) {
            frame.put(length - Stamp.BYTES + at, (byte) (stamp >>> at * Byte.SIZE));
        }
        return headers(key, 1);
    }

    /** A TCP segment without payload or stamp, padded with zeros. Each end starts at 0, so all data follows at 1. */
    byte[] writeSegment(Key key) {
        Arrays.fill(frame.array(), 0, Segments.STRIDE_BYTES, (byte) 0);
        frame.clear().limit(transportStart(key) + TCP_BYTES);
        return headers(key, (Transport.detail(key.transport()) & Segments.SYN) == 0 ? 1 : 0);
    }

    static int segmentIpBytes(Key key) {
        return (key.family() == Family.IPV4 ? IPV4_BYTES : IPV6_BYTES) + TCP_BYTES;
    }

    int segmentLength(Key key) {
        return Math.max(transportStart(key) + TCP_BYTES, shortest());
    }

    private int shortest() {
        return FrameSize.MIN_BYTES - FrameSize.FCS_BYTES + networkStart - ETHERNET_BYTES;
    }

    private byte[] headers(Key key, int tcpSequence) {
        mac(layout.destination());
        mac(layout.source());
        layout.vlan().ifPresent(id -> frame.putShort(TYPE_VLAN).putShort((short) id));
        if (key.family() == Family.IPV4) {
            ipv4(key);
        } else {
            ipv6(key);
        }
        transport(key, tcpSequence);
        return frame.array();
    }

    private static int transportBytes(Key key) {
        int protocol = Transport.protocol(key.transport());
        return switch (protocol) {
            case Transport.TCP -> TCP_BYTES;
            case Transport.UDP, Transport.UDP_LITE -> UDP_BYTES;
            case Transport.DCCP -> DCCP_BYTES;
            case Transport.SCTP -> SCTP_COMMON_BYTES + SCTP_CHUNK_BYTES;
            default -> ICMP_BYTES;
        };
    }

    private void mac(MacAddress address) {
        frame.putShort((short) (address.bits() >>> Integer.SIZE)).putInt((int) address.bits());
    }

    private void ipv4(Key key) {
        frame.putShort(TYPE_IPV4);
        short totalLength = (short) frame.remaining();
        frame.putShort((short) 0x4500).putShort(totalLength).putShort((short) 0).putShort(DONT_FRAGMENT);
        frame.put(HOP_LIMIT).put((byte) Transport.protocol(key.transport())).putShort((short) 0);
        frame.putLong(key.word(0));
        frame.putShort(networkStart + 10, complement(sum(networkStart, frame.position())));
    }

    private void ipv6(Key key) {
        frame.putShort(TYPE_IPV6);
        short payloadLength = (short) (frame.remaining() - IPV6_BYTES);
        frame.putInt(6 << 28).putShort(payloadLength);
        frame.put((byte) Transport.protocol(key.transport())).put(HOP_LIMIT);
        for (int word = 0; word < Family.IPV6.addressWords(); word++) {
            frame.putLong(key.word(word));
        }
    }

    private void transport(Key key, int tcpSequence) {
        long word = key.transport();
        int protocol = Transport.protocol(word);
        int start = frame.position();
        int length = frame.remaining();
        int pseudoHeader = sum(start - key.family().addressWords() * Long.BYTES, start) + protocol + length;
        int pseudoHeaderOfIpv6 = key.family() == Family.IPV6 ? pseudoHeader : 0;
        if (Transport.hasPorts(protocol)) {
            frame.putShort((short) Transport.sourcePort(word)).putShort((short) Transport.destinationPort(word));
        }
        switch (protocol) {
            case Transport.TCP -> {
                int acknowledged = Transport.detail(word) >>> 4 & 1;
                frame.putInt(tcpSequence).putInt(acknowledged).put((byte) (TCP_BYTES / 4 << 4));
                frame.put((byte) Transport.detail(word)).putShort((short) 0xFFFF);
                checksum(start, 16, pseudoHeader);
            }
            case Transport.UDP, Transport.UDP_LITE -> {
                frame.putShort((short) length);
                checksum(start, 6, pseudoHeader);
                // To UDP a checksum of zero means none, so the other zero of ones' complement stands in.
                if (frame.getShort(start + 6) == 0) {
                    frame.putShort(start + 6, (short) 0xFFFF);
                }
            }
            case Transport.DCCP -> {
                frame.put((byte) (DCCP_BYTES / 4)).put(start + 8, DCCP_DATA);
                checksum(start, 6, pseudoHeader);
            }
            case Transport.SCTP -> sctp(start, length);
            case IGMP -> igmp(start, length);
            case EIGRP -> checksum(start, 2, 0);
            case VRRP -> checksum(start, 6, pseudoHeader);
            case PIM -> checksum(start, 2, pseudoHeaderOfIpv6);
            case Transport.ICMP -> icmp(key, start, 0);
            case Transport.ICMPV6 -> icmp(key, start, pseudoHeader);
            default -> {}
        }
    }

    private void icmp(Key key, int start, int pseudoHeader) {
        if (Transport.protocol(key.transport()) == key.family().icmp()) {
            frame.putShort((short) Transport.detail(key.transport()));
        }
        checksum(start, 2, pseudoHeader);
    }

    /** The checksum covers the whole payload, yet some readers sum only the message, so the rest must sum to zero. */
    private void igmp(int start, int length) {
        if (length >= IGMP_BYTES + Short.BYTES + Stamp.BYTES) {
            checksum(start + IGMP_BYTES, 0, 0);
        }
        frame.put(IGMP_REPORT);
        checksum(start, 2, 0);
    }

    private void sctp(int start, int length) {
        frame.putInt(1).putInt(0).put(SCTP_PADDING_CHUNK).put((byte) 0);
        frame.putShort((short) (length - SCTP_COMMON_BYTES));
        CRC32C crc = new CRC32C();
        crc.update(frame.array(), start, length);
        frame.putInt(start + SctpChecksum.OFFSET, Integer.reverseBytes((int) crc.getValue()));
    }

    private void checksum(int start, int fieldOffset, int pseudoHeader) {
        frame.putShort(start + fieldOffset, complement(pseudoHeader + sum(start, frame.limit())));
    }

    private int sum(int from, int to) {
        byte[] bytes = frame.array();
        int sum = 0;
        for (int at = from; at < to; at++) {
            sum += (bytes[at] & 0xFF) << (~(at - from) & 1) * Byte.SIZE;
        }
        return sum;
    }

    private static short complement(int sum) {
        return (short) ~Stamp.fold(sum);
    }
}
