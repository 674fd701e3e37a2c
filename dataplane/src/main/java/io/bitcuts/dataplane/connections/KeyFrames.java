package io.bitcuts.dataplane.connections;

import io.bitcuts.ports.packet.SampleFrames;
import io.bitcuts.ports.packet.Wire;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import java.nio.ByteBuffer;

/** Frames for the tracker where there are only keys. Their TCP has no data and stays at number 0, so it is always in the window. */
public final class KeyFrames {
    private static final char TCP_WINDOW = 65_535;

    private KeyFrames() {}

    /** TCP without flags becomes an ACK. {@code vlan} is as {@link Field#VLAN}. */
    public static byte[] of(Key key, int vlan) {
        byte[] frame = SampleFrames.plain(key);
        if (Transport.protocol(key.transport()) == Transport.TCP) {
            int flags = Transport.detail(key.transport()) & 0xFF;
            boolean ipv4 = key.family() == Family.IPV4;
            int header = Wire.ETHERNET_BYTES + (ipv4 ? Wire.IPV4_BYTES : Wire.IPV6_BYTES);
            ByteBuffer.wrap(frame)
                    .putChar(Wire.ETHERNET_BYTES + (ipv4 ? 2 : 4), (char)
                            ((ipv4 ? Wire.IPV4_BYTES : 0) + TcpSegment.HEADER_BYTES))
                    .putInt(header + 4, (flags & TcpSegment.SYN_FLAG) == 0 ? 0 : -1)
                    .put(header + TcpSegment.FLAGS_OFFSET, (byte) (flags == 0 ? TcpSegment.ACK_FLAG : flags))
                    .putChar(header + 14, TCP_WINDOW);
        }
        return vlan == Field.UNTAGGED
                ? frame
                : SampleFrames.withChar(SampleFrames.tagged(frame, Wire.TYPE_VLAN), Wire.ETHERNET_BYTES, vlan);
    }

    /** The header of an answer, with these TCP flags or this ICMP type and code. */
    public static Key reply(Key key, int detail) {
        int half = key.family().addressWords();
        long transport = key.transport();
        long answer = Transport.of(
                Transport.destinationPort(transport),
                Transport.sourcePort(transport),
                Transport.protocol(transport),
                detail);
        return Key.ofWords(
                key.family(),
                word -> word == half
                        ? answer
                        : half == 1 ? Long.rotateLeft(key.word(0), Integer.SIZE) : key.word(word ^ 2));
    }
}
