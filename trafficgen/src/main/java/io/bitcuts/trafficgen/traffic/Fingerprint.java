package io.bitcuts.trafficgen.traffic;

import io.bitcuts.rules.header.Words;
import io.bitcuts.tables.memory.RawMemory;

/**
 * A digest of a packet's addresses and length, which bridges and routers leave alone. It tells a frame of ours from an
 * ICMP error or an echo reply that ends in a copy of its {@link Stamp}.
 */
public final class Fingerprint {
    /** No frame of ours is shorter. */
    public static final int MIN_FRAME_BYTES = FrameSize.MIN_BYTES - FrameSize.FCS_BYTES;

    private static final short IPV4 = Short.reverseBytes(FrameWriter.TYPE_IPV4);
    private static final short IPV6 = Short.reverseBytes(FrameWriter.TYPE_IPV6);
    private static final short CUSTOMER_TAG = Short.reverseBytes(FrameWriter.TYPE_VLAN);
    private static final short SERVICE_TAG = Short.reverseBytes((short) 0x88A8);
    private static final int MAX_TAGS = 3;
    private static final int IPV4_ADDRESSES_OFFSET = 12;
    private static final int IPV6_ADDRESSES_OFFSET = 8;
    private static final int TCP_FLAGS_OFFSET = 13;
    private static final long NOT_IP = -1;

    private Fingerprint() {}

    /** The digest of a frame of at least {@link #MIN_FRAME_BYTES}. */
    public static long of(long frame, int length) {
        int start = FrameWriter.ETHERNET_BYTES;
        return type(frame, start) == IPV4 ? ipv4(frame + start, length - start) : ofTaggedOrIpv6(frame, length);
    }

    /** A digest of a TCP segment's addresses, ports and flags. It leaves out the length, since a device may trim padding. */
    public static long ofSegment(long frame, int length) {
        if (length < FrameWriter.ETHERNET_BYTES + FrameWriter.IPV4_BYTES + FrameWriter.TCP_BYTES) {
            return NOT_IP;
        }
        int start = networkStart(frame);
        int tcp = start + (type(frame, start) == IPV4 ? FrameWriter.IPV4_BYTES : FrameWriter.IPV6_BYTES);
        if (tcp + FrameWriter.TCP_BYTES > length) {
            return NOT_IP;
        }
        long portsAndFlags = (long) RawMemory.getInt(frame + tcp) << Byte.SIZE
                | RawMemory.getByte(frame + tcp + TCP_FLAGS_OFFSET) & 0xFF;
        return Words.mix(Words.mix(0, of(frame, tcp)), portsAndFlags);
    }

    private static int networkStart(long frame) {
        int start = FrameWriter.ETHERNET_BYTES;
        for (int tags = 0; tags < MAX_TAGS && isTag(type(frame, start)); tags++) {
            start += FrameWriter.VLAN_TAG_BYTES;
        }
        return start;
    }

    private static long ofTaggedOrIpv6(long frame, int length) {
        int start = networkStart(frame);
        if (type(frame, start) == IPV4) {
            return ipv4(frame + start, length - start);
        }
        if (type(frame, start) != IPV6 || length - start < FrameWriter.IPV6_BYTES) {
            return NOT_IP;
        }
        long digest = (long) length - start;
        for (int at = IPV6_ADDRESSES_OFFSET; at < FrameWriter.IPV6_BYTES; at += Long.BYTES) {
            digest = Words.mix(digest, RawMemory.getLong(frame + start + at));
        }
        return digest;
    }

    private static long ipv4(long packet, int length) {
        return RawMemory.getLong(packet + IPV4_ADDRESSES_OFFSET) + length;
    }

    private static short type(long frame, int payloadStart) {
        return RawMemory.getShort(frame + payloadStart - Short.BYTES);
    }

    private static boolean isTag(short type) {
        return type == CUSTOMER_TAG || type == SERVICE_TAG;
    }
}
