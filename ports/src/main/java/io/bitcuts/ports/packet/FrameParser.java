package io.bitcuts.ports.packet;

import static io.bitcuts.ports.packet.Wire.u16;
import static io.bitcuts.ports.packet.Wire.u32;
import static io.bitcuts.ports.packet.Wire.u64;
import static io.bitcuts.ports.packet.Wire.u8;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Space;
import org.jspecify.annotations.Nullable;

/**
 * Parses any one frame, and holds its key until the next. Each length is read once and checked before use, so even a
 * frame that changes meanwhile cannot lead it outside. It allocates nothing.
 */
final class FrameParser {
    private final long[] words = new long[Family.IPV6.words()];
    private Space space = Space.IPV4;
    private boolean flagsMissing;

    private long frame;
    private int readableBytes;
    private int wireBytes;
    private boolean fromCapture;

    // Of the IP packet: where it ends, and what its headers have said so far.
    private int end;
    private boolean offloaded;
    private boolean moreFragments;

    /**
     * Returns why the frame has no key, or null if it has one.
     *
     * @param readable how many bytes may be read, which is less than {@code wire} only in a capture
     * @param captured whether an IP length of 0 is taken as a sign of segmentation offload
     */
    @Nullable
    Reason parse(long address, int readable, int wire, boolean captured) {
        frame = address;
        readableBytes = readable;
        wireBytes = wire;
        fromCapture = captured;
        flagsMissing = false;
        for (int start = Wire.ETHERNET_BYTES; start <= readable; start += Wire.VLAN_TAG_BYTES) {
            int type = u16(address + start - Short.BYTES);
            if (type == Wire.TYPE_IPV4) {
                return parseIpv4(start);
            } else if (type == Wire.TYPE_IPV6) {
                return parseIpv6(start);
            } else if (type == Wire.TYPE_ARP) {
                return start + Wire.ARP_BYTES > wire ? Reason.TRUNCATED : Reason.ARP;
            } else if (type != Wire.TYPE_VLAN && type != Wire.TYPE_SERVICE_VLAN && type != Wire.TYPE_OLD_SERVICE_VLAN) {
                return LinkControl.matches(type, address + start, readable - start)
                        ? Reason.LINK_CONTROL
                        : Reason.NOT_IP;
            }
        }
        return unreadable(readable + 1);
    }

    Space space() {
        return space;
    }

    long word(int index) {
        return words[index];
    }

    /** Whether a capture cut a TCP header between its ports and its flags. The key then has no flag set. */
    boolean flagsMissing() {
        return flagsMissing;
    }

    private @Nullable Reason parseIpv4(int start) {
        if (start + Wire.IPV4_BYTES > readableBytes) {
            return unreadable(start + Wire.IPV4_BYTES);
        }
        long header = frame + start;
        int versionAndLength = u8(header);
        int payload = start + (versionAndLength & 0xF) * Integer.BYTES;
        findEnd(start, u16(header + 2));
        if (versionAndLength >> 4 != 4 || payload < start + Wire.IPV4_BYTES || end < payload) {
            return Reason.MALFORMED;
        }
        if (end > wireBytes) {
            return Reason.TRUNCATED;
        }
        words[0] = u64(header + 12);
        int fragment = u16(header + 6);
        int offset = fragment & Wire.FRAGMENT_OFFSET_BITS;
        moreFragments = (fragment & Wire.MORE_FRAGMENTS) != 0;
        int protocol = u8(header + 9);
        return offset == 0
                ? parseTransport(Space.IPV4, protocol, payload)
                : laterFragment(Space.IPV4_LATER_FRAGMENT, protocol, offset);
    }

    private @Nullable Reason parseIpv6(int start) {
        int payload = start + Wire.IPV6_BYTES;
        if (payload > readableBytes) {
            return unreadable(payload);
        }
        long header = frame + start;
        if (u8(header) >> 4 != 6) {
            return Reason.MALFORMED;
        }
        findEnd(payload, u16(header + 4));
        if (end > wireBytes) {
            return Reason.TRUNCATED;
        }
        for (int word = 0; word < Family.IPV6.addressWords(); word++) {
            words[word] = u64(header + 8 + (long) word * Long.BYTES);
        }
        moreFragments = false;
        int next = u8(header + 6);
        return Wire.isExtensionHeader(next)
                ? parseExtensions(next, payload)
                : parseTransport(Space.IPV6, next, payload);
    }

    private void findEnd(int countedFrom, int statedBytes) {
        offloaded = statedBytes == 0 && fromCapture;
        end = offloaded ? wireBytes : countedFrom + statedBytes;
    }

    private @Nullable Reason parseExtensions(int first, int start) {
        int next = first;
        int at = start;
        while (Wire.isExtensionHeader(next)) {
            if (at + Wire.EXTENSION_UNIT_BYTES > end) {
                return packetTooShort();
            }
            if (at + Integer.BYTES > readableBytes) {
                return Reason.SNAPPED;
            }
            int kind = next;
            int fields = (int) u32(frame + at);
            int length = fields >>> 16 & 0xFF;
            next = fields >>> 24;
            if (kind == Wire.FRAGMENT) {
                int offset = fields >>> 3 & Wire.FRAGMENT_OFFSET_BITS;
                if (offset != 0) {
                    return laterFragment(Space.IPV6_LATER_FRAGMENT, next, offset);
                }
                moreFragments |= (fields & 1) != 0;
            }
            at += Wire.extensionBytes(kind, length);
        }
        return parseTransport(Space.IPV6, next, at);
    }

    private @Nullable Reason laterFragment(Space fragments, int protocol, int offset) {
        if (protocol == Transport.TCP && offset == 1) {
            return Reason.OVERLAPPING_FRAGMENT;
        }
        return keyed(fragments, Transport.of(0, 0, protocol, 0));
    }

    private @Nullable Reason parseTransport(Space whole, int protocol, int start) {
        long row = TransportHeaders.row(protocol);
        long leastBytes = TransportHeaders.leastBytes(row);
        int payloadBytes = end - start;
        if (payloadBytes < leastBytes) {
            return packetTooShort();
        }
        int readable = readableBytes - start;
        long digest = TransportHeaders.digest(frame + start, readable);
        if (readable < leastBytes) {
            // Only a snapshot gets here, and its lengths go unchecked.
            if (readable < Integer.BYTES && leastBytes > 0) {
                return Reason.SNAPPED;
            }
            flagsMissing = protocol == Transport.TCP && readable < TransportHeaders.DIGEST_BYTES;
        } else if (!(offloaded && protocol == Transport.UDP)) {
            long stated = TransportHeaders.statedBytes(row, digest);
            if (stated < leastBytes) {
                return Reason.MALFORMED;
            }
            // A datagram goes on in later fragments, but a TCP header must not.
            if (stated > payloadBytes && !(moreFragments && protocol == Transport.UDP)) {
                return packetTooShort();
            }
        }
        return keyed(whole, TransportHeaders.word(row, digest));
    }

    private @Nullable Reason keyed(Space keySpace, long transport) {
        space = keySpace;
        words[keySpace.family().transportWord()] = transport;
        return null;
    }

    private Reason packetTooShort() {
        return moreFragments ? Reason.TINY_FRAGMENT : Reason.MALFORMED;
    }

    private Reason unreadable(int neededBytes) {
        return neededBytes > wireBytes ? Reason.TRUNCATED : Reason.SNAPPED;
    }
}
