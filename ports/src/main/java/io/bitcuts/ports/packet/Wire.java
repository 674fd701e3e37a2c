package io.bitcuts.ports.packet;

import io.bitcuts.tables.memory.RawMemory;

/** Header sizes and numbers, and reads in network byte order on a little-endian machine. */
public final class Wire {
    public static final int FCS_BYTES = 4;

    static final int ETHER_TYPE_OFFSET = 12;
    public static final int ETHERNET_BYTES = 14;
    public static final int VLAN_TAG_BYTES = 4;
    static final int ARP_BYTES = 28;
    public static final int IPV4_BYTES = 20;
    public static final int IPV6_BYTES = 40;
    public static final int EXTENSION_UNIT_BYTES = 8;

    public static final int TYPE_IPV4 = 0x0800;
    static final int TYPE_ARP = 0x0806;
    public static final int TYPE_IPV6 = 0x86DD;
    public static final int TYPE_VLAN = 0x8100;
    static final int TYPE_SERVICE_VLAN = 0x88A8;
    static final int TYPE_OLD_SERVICE_VLAN = 0x9100;

    public static final int MORE_FRAGMENTS = 0x2000;
    public static final int FRAGMENT_OFFSET_BITS = 0x1FFF;

    static final int HOP_BY_HOP = 0;
    static final int ROUTING = 43;
    public static final int FRAGMENT = 44;
    static final int AUTHENTICATION = 51;
    static final int DESTINATION_OPTIONS = 60;

    private Wire() {}

    /** Whether IPv6 steps over a header of this number. These are the ones that Linux steps over. */
    public static boolean isExtensionHeader(int number) {
        return number == HOP_BY_HOP
                || number == ROUTING
                || number == FRAGMENT
                || number == AUTHENTICATION
                || number == DESTINATION_OPTIONS;
    }

    /** The size of an extension header, from its length byte. */
    public static int extensionBytes(int kind, int length) {
        return kind == AUTHENTICATION
                ? (length + 2) * Integer.BYTES
                : kind == FRAGMENT ? EXTENSION_UNIT_BYTES : (length + 1) * EXTENSION_UNIT_BYTES;
    }

    public static int u8(long address) {
        return RawMemory.getByte(address) & 0xFF;
    }

    public static int u16(long address) {
        return Character.reverseBytes((char) RawMemory.getShort(address));
    }

    public static long u32(long address) {
        return Integer.toUnsignedLong(Integer.reverseBytes(RawMemory.getInt(address)));
    }

    public static long u64(long address) {
        return Long.reverseBytes(RawMemory.getLong(address));
    }
}
