package io.bitcuts.dataplane.connections;

import static io.bitcuts.ports.packet.Wire.u16;
import static io.bitcuts.ports.packet.Wire.u32;
import static io.bitcuts.ports.packet.Wire.u64;
import static io.bitcuts.ports.packet.Wire.u8;

import io.bitcuts.ports.packet.Wire;

/**
 * The IP headers of a frame, or of the packet that an ICMP error quotes. A quote is cut short, so this asks less of a
 * packet than the frames' parser does. It reads nothing beyond the end that it is given.
 */
final class IpHeaders {
    static final int VLAN_BITS = 12;

    boolean ipv6;
    /** The numbers of up to five tags, the innermost lowest. A tag that only gives a priority is left out. */
    long vlans;

    long sourceFirst;
    long sourceSecond;
    long destinationFirst;
    long destinationSecond;
    int hopLimit;
    /** Of a fragment, that which its IP header or its fragment header names. */
    int fragmentProtocol;

    int fragmentId;
    int fragmentOffsetBytes;
    boolean moreFragments;
    /** Where the part that was cut into fragments starts. */
    long fragmentable;

    int protocol;
    long transport;
    long end;

    /** Returns whether the frame holds whole IP headers. */
    boolean readFrame(long frame, int length) {
        vlans = 0;
        for (int at = Wire.ETHERNET_BYTES; at <= length; at += Wire.VLAN_TAG_BYTES) {
            int type = u16(frame + at - Short.BYTES);
            if (type == Wire.TYPE_IPV4 || type == Wire.TYPE_IPV6) {
                ipv6 = type == Wire.TYPE_IPV6;
                return read(frame + at, frame + length, true);
            }
            int vlan = at + Short.BYTES > length ? 0 : u16(frame + at) & (1 << VLAN_BITS) - 1;
            if (vlans >>> 4 * VLAN_BITS != 0) {
                return false;
            }
            vlans = vlan == 0 ? vlans : vlans << VLAN_BITS | vlan;
        }
        return false;
    }

    /** Reads the packet that another quotes from this address on. */
    boolean readQuote(IpHeaders outer, long start) {
        ipv6 = outer.ipv6;
        vlans = outer.vlans;
        return read(start, outer.end, false);
    }

    long transportBytes() {
        return end - transport;
    }

    private boolean read(long ip, long limit, boolean whole) {
        if (ip + (ipv6 ? Wire.IPV6_BYTES : Wire.IPV4_BYTES) > limit) {
            return false;
        }
        // A capture taken before segmentation offload states no length.
        int stated = whole ? u16(ip + (ipv6 ? 4 : 2)) : 0;
        end = stated == 0 ? limit : Math.min(limit, ip + stated + (ipv6 ? Wire.IPV6_BYTES : 0));
        if (ipv6) {
            readIpv6(ip);
        } else {
            readIpv4(ip);
        }
        return transport <= end;
    }

    private void readIpv4(long ip) {
        sourceFirst = 0;
        destinationFirst = 0;
        sourceSecond = u32(ip + 12);
        destinationSecond = u32(ip + 16);
        protocol = u8(ip + 9);
        transport = ip + (u8(ip) & 0xF) * (long) Integer.BYTES;
        int fragment = u16(ip + 6);
        fragmentProtocol = protocol;
        fragmentId = u16(ip + 4);
        fragmentOffsetBytes = (fragment & Wire.FRAGMENT_OFFSET_BITS) * Wire.EXTENSION_UNIT_BYTES;
        moreFragments = (fragment & Wire.MORE_FRAGMENTS) != 0;
        fragmentable = transport;
    }

    private void readIpv6(long ip) {
        sourceFirst = u64(ip + 8);
        sourceSecond = u64(ip + 16);
        destinationFirst = u64(ip + 24);
        destinationSecond = u64(ip + 32);
        hopLimit = u8(ip + 7);
        protocol = u8(ip + 6);
        transport = ip + Wire.IPV6_BYTES;
        fragmentOffsetBytes = 0;
        moreFragments = false;
        while (Wire.isExtensionHeader(protocol) && fragmentOffsetBytes == 0) {
            long header = transport;
            transport += Wire.EXTENSION_UNIT_BYTES;
            if (transport > end) {
                return;
            }
            if (protocol == Wire.FRAGMENT) {
                // IPv6 tells datagrams apart without their protocol (RFC 8200, 4.5).
                fragmentProtocol = Wire.FRAGMENT;
                fragmentId = (int) u32(header + 4);
                int fragment = u16(header + 2);
                fragmentOffsetBytes = fragment & -Wire.EXTENSION_UNIT_BYTES;
                moreFragments |= (fragment & 1) != 0;
                fragmentable = transport;
            } else {
                transport = header + Wire.extensionBytes(protocol, u8(header + 1));
            }
            protocol = u8(header);
        }
    }
}
