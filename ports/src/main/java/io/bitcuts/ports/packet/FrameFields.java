package io.bitcuts.ports.packet;

import static io.bitcuts.ports.packet.Wire.u16;
import static io.bitcuts.ports.packet.Wire.u64;
import static io.bitcuts.ports.packet.Wire.u8;

import io.bitcuts.rules.guard.Field;

/** Reads a guard's fields out of a frame that has a key. It never reads past the length given, and allocates nothing. */
public final class FrameFields {
    private static final int VLAN_BITS = 0xFFF;
    private static final long MAC_BITS = 0xFFFF_FFFF_FFFFL;

    private FrameFields() {}

    /** Zero for a field that is not in frames, such as the state. */
    public static long get(long frame, int length, Field field) {
        int start = Wire.ETHERNET_BYTES;
        int type = u16(frame + Wire.ETHER_TYPE_OFFSET);
        for (;
                type != Wire.TYPE_IPV4 && type != Wire.TYPE_IPV6 && start + Wire.VLAN_TAG_BYTES <= length;
                start += Wire.VLAN_TAG_BYTES) {
            type = u16(frame + start + Short.BYTES);
        }
        if (start + Wire.IPV4_BYTES > length) {
            return 0;
        }
        return switch (field) {
            case VLAN -> start == Wire.ETHERNET_BYTES ? Field.UNTAGGED : u16(frame + Wire.ETHERNET_BYTES) & VLAN_BITS;
            case DESTINATION_MAC -> u64(frame) >>> Short.SIZE;
            case SOURCE_MAC -> u64(frame + Integer.BYTES) & MAC_BITS;
            default ->
                type == Wire.TYPE_IPV4
                        ? ofIpv4(frame + start, length - start, field)
                        : ofIpv6(frame + start, length - start, field);
        };
    }

    private static long ofIpv4(long header, int length, Field field) {
        return switch (field) {
            case TOS -> u8(header + 1);
            case TTL -> u8(header + 8);
            // A capture shows a length of 0 under segmentation offload.
            case LENGTH -> u16(header + 2) == 0 ? length : u16(header + 2);
            case OPTION_BYTES -> Math.max(0, (u8(header) & 0xF) * Integer.BYTES - Wire.IPV4_BYTES);
            case FRAGMENT -> u16(header + 6);
            case NEXT_HEADER -> u8(header + 9);
            case ROUTING_TYPE -> Field.NO_ROUTING_HEADER;
            default -> 0;
        };
    }

    private static long ofIpv6(long header, int length, Field field) {
        return switch (field) {
            case TOS -> u16(header) >>> 4 & 0xFF;
            case TTL -> u8(header + 7);
            case LENGTH -> Wire.IPV6_BYTES + u16(header + 4);
            case NEXT_HEADER -> u8(header + 6);
            case FRAGMENT, EXTENSION_HEADERS, ROUTING_TYPE, SEGMENTS_LEFT -> ofExtensions(header, length, field);
            default -> 0;
        };
    }

    private static long ofExtensions(long header, int length, Field field) {
        long present = 0;
        int kind = u8(header + 6);
        for (int at = Wire.IPV6_BYTES; Wire.isExtensionHeader(kind) && at + Integer.BYTES <= length; ) {
            present |= Field.extensionBit(kind);
            int fields = u16(header + at + 2);
            if (kind == Wire.ROUTING && (field == Field.ROUTING_TYPE || field == Field.SEGMENTS_LEFT)) {
                return field == Field.ROUTING_TYPE ? fields >>> Byte.SIZE : fields & 0xFF;
            }
            if (kind == Wire.FRAGMENT && field == Field.FRAGMENT) {
                return fields >>> 3 | (fields & 1L) * Wire.MORE_FRAGMENTS;
            }
            if (kind == Wire.FRAGMENT && fields >>> 3 != 0) {
                break;
            }
            int next = u8(header + at);
            at += Wire.extensionBytes(kind, u8(header + at + 1));
            kind = next;
        }
        return field == Field.EXTENSION_HEADERS ? present : field == Field.ROUTING_TYPE ? Field.NO_ROUTING_HEADER : 0;
    }
}
