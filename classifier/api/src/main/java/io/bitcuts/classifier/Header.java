package io.bitcuts.classifier;

import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.syntax.KeyText;
import java.net.InetAddress;
import java.nio.ByteBuffer;

/** The fields of one IPv4 or IPv6 packet that rules test. It is immutable. For speed, use a {@link Burst}. */
public final class Header {
    private final Key key;

    private Header(Key key) {
        this.key = key;
    }

    /**
     * Creates a header without TCP flags, or with ICMP type and code 0.
     *
     * @param source the source address
     * @param destination the destination address, of the same IP version
     * @param protocol the IP protocol, from 0 to 255, such as 6 for TCP
     * @param sourcePort from 0 to 65535; 0 for a protocol without ports
     * @param destinationPort from 0 to 65535; 0 for a protocol without ports
     * @return the header
     * @throws IllegalArgumentException if the IP versions differ or a number is out of range
     */
    public static Header of(
            InetAddress source, InetAddress destination, int protocol, int sourcePort, int destinationPort) {
        ByteBuffer from = ByteBuffer.wrap(source.getAddress());
        ByteBuffer to = ByteBuffer.wrap(destination.getAddress());
        if (from.capacity() != to.capacity()) {
            throw new IllegalArgumentException(source + " and " + destination + " are of different IP versions");
        }
        long transport = transport(protocol, sourcePort, destinationPort);
        return new Header(
                from.capacity() == Integer.BYTES
                        ? Key.ipv4(from.getInt(), to.getInt(), transport)
                        : Key.ipv6(from.getLong(), from.getLong(), to.getLong(), to.getLong(), transport));
    }

    /**
     * Returns this TCP header with other flags.
     *
     * @param flags the flags byte, in which 0x02 is SYN and 0x10 is ACK
     * @return the changed copy
     * @throws IllegalArgumentException if the flags are not from 0 to 255
     */
    public Header withTcpFlags(int flags) {
        return new Header(key.withField(key.family().detailField(), detail(0, flags)));
    }

    /**
     * Returns this ICMP or ICMPv6 header with another type and code.
     *
     * @param type from 0 to 255
     * @param code from 0 to 255
     * @return the changed copy
     * @throws IllegalArgumentException if a number is out of range
     */
    public Header withIcmp(int type, int code) {
        return new Header(key.withField(key.family().detailField(), detail(type, code)));
    }

    /** Tables trust every bit of a key, so nothing out of range may get into one. */
    static long transport(int protocol, int sourcePort, int destinationPort) {
        if ((protocol >>> Byte.SIZE | (sourcePort | destinationPort) >>> Short.SIZE) != 0) {
            throw new IllegalArgumentException(
                    "a protocol is from 0 to 255 and a port from 0 to 65535, unlike protocol " + protocol
                            + " from port " + sourcePort + " to " + destinationPort);
        }
        return Transport.of(sourcePort, destinationPort, protocol, 0);
    }

    static int detail(int highByte, int lowByte) {
        if ((highByte | lowByte) >>> Byte.SIZE != 0) {
            throw new IllegalArgumentException("TCP flags, ICMP types and ICMP codes are from 0 to 255");
        }
        return highByte << Byte.SIZE | lowByte;
    }

    Key key() {
        return key;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Header header && key.equals(header.key);
    }

    @Override
    public int hashCode() {
        return key.hashCode();
    }

    /** Returns the fields, for people to read. */
    @Override
    public String toString() {
        return KeyText.describe(key);
    }
}
