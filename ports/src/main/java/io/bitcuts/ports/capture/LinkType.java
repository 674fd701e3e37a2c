package io.bitcuts.ports.capture;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The link headers that a capture may have. */
enum LinkType {
    ETHERNET(14),
    RAW_IP(0),
    RAW_IPV4(0),
    RAW_IPV6(0),
    BSD_LOOPBACK(4),
    LINUX_COOKED(16),
    LINUX_COOKED_V2(20);

    private static final int IPV4 = 0x0800;
    private static final int IPV6 = 0x86DD;
    /** IEEE's local experimental EtherType. */
    private static final int NOT_IP = 0x88B5;
    /** Destination and source, both locally administered. */
    private static final byte[] STAND_IN_ADDRESSES = {2, 0, 0, 0, 0, 2, 2, 0, 0, 0, 0, 1};

    private final int headerBytes;

    LinkType(int headerBytes) {
        this.headerBytes = headerBytes;
    }

    /** The link with this LINKTYPE number, or null. */
    static @Nullable LinkType numbered(int number) {
        return switch (number) {
            case 1 -> ETHERNET;
            case 12, 14, 101 -> RAW_IP;
            case 228 -> RAW_IPV4;
            case 229 -> RAW_IPV6;
            case 0, 108 -> BSD_LOOPBACK;
            case 113 -> LINUX_COOKED;
            case 276 -> LINUX_COOKED_V2;
            default -> null;
        };
    }

    /** Puts an Ethernet header in the place of this link's. */
    CapturedPacket asEthernet(long timestampNs, byte[] data, long originalBytes) {
        int wireBytes = Math.clamp(originalBytes, data.length, Integer.MAX_VALUE / 2);
        if (this == ETHERNET) {
            return new CapturedPacket(timestampNs, data, wireBytes);
        }
        int growth = ETHERNET.headerBytes - headerBytes;
        if (data.length <= headerBytes) {
            byte[] stub = Arrays.copyOf(STAND_IN_ADDRESSES, 1);
            return new CapturedPacket(timestampNs, stub, stub.length + wireBytes - data.length);
        }
        ByteBuffer frame = ByteBuffer.allocate(data.length + growth)
                .put(STAND_IN_ADDRESSES)
                .putShort((short) etherType(ByteBuffer.wrap(data)))
                .put(data, headerBytes, data.length - headerBytes);
        return new CapturedPacket(timestampNs, frame.array(), wireBytes + growth);
    }

    private int etherType(ByteBuffer data) {
        return switch (this) {
            case ETHERNET, LINUX_COOKED -> data.getShort(headerBytes - Short.BYTES);
            case LINUX_COOKED_V2 -> data.getShort(0);
            case RAW_IP -> (data.get(0) & 0xF0) == 0x60 ? IPV6 : IPV4;
            case RAW_IPV4 -> IPV4;
            case RAW_IPV6 -> IPV6;
            case BSD_LOOPBACK -> ofAddressFamily(data.getInt(0));
        };
    }

    /** The family is in the byte order of the host that captured, and each system numbers IPv6 in its own way. */
    private static int ofAddressFamily(int word) {
        return switch ((word & 0xFFFF) == 0 ? Integer.reverseBytes(word) : word) {
            case 2 -> IPV4;
            case 10, 23, 24, 28, 30 -> IPV6;
            default -> NOT_IP;
        };
    }
}
