package io.bitcuts.cli.connections;

import io.bitcuts.rules.header.Transport;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/** Builds the frames between two hosts, with right checksums. Side 0 is the client, and side 1 the server. */
record Hosts(List<InetAddress> addresses, int clientPort, int serverPort) {
    static final int FIN = 0x01;
    static final int SYN = 0x02;
    static final int RST = 0x04;
    static final int PSH = 0x08;
    static final int ACK = 0x10;
    static final int ETHERNET_BYTES = 14;
    private static final int FRAGMENT_HEADER = 44;

    static Hosts of(String client, String server, int clientPort, int serverPort) {
        return new Hosts(List.of(InetAddress.ofLiteral(client), InetAddress.ofLiteral(server)), clientPort, serverPort);
    }

    boolean ipv6() {
        return addresses.getFirst() instanceof Inet6Address;
    }

    byte[] tcp(int from, int flags, int sequence, int acknowledged) {
        return tcp(from, flags, sequence, acknowledged, 8192, new byte[0], 0);
    }

    byte[] tcp(int from, int flags, int sequence, int acknowledged, int window, byte[] options, int dataBytes) {
        ByteBuffer segment =
                ports(from, 20 + options.length + dataBytes).putInt(sequence).putInt(acknowledged);
        segment.putChar((char) ((20 + options.length) << 10 | flags))
                .putChar((char) window)
                .putInt(0)
                .put(options);
        return ip(from, Transport.TCP, segment, 16);
    }

    byte[] udp(int from, int dataBytes) {
        return ip(from, Transport.UDP, ports(from, 8 + dataBytes).putChar((char) (8 + dataBytes)), 6);
    }

    /** The client's port is the identifier. */
    byte[] icmp(int from, int type, int code, byte[] body) {
        ByteBuffer message =
                ByteBuffer.allocate(8 + body.length).put((byte) type).put((byte) code);
        message.putChar(4, (char) clientPort).put(8, body);
        return ip(from, ipv6() ? Transport.ICMPV6 : Transport.ICMP, message, 2);
    }

    byte[] echo(int from, boolean reply) {
        return icmp(from, ipv6() ? (reply ? 129 : 128) : (reply ? 0 : 8), 0, new byte[32]);
    }

    /** "Destination unreachable", with at most so many bytes of a frame's packet. */
    byte[] error(int from, byte[] about, int quotedBytes) {
        int end = Math.min(about.length, ETHERNET_BYTES + quotedBytes);
        return icmp(from, ipv6() ? 1 : 3, 3, Arrays.copyOfRange(about, ETHERNET_BYTES, end));
    }

    byte[] other(int from, int protocol) {
        return ip(from, protocol, ByteBuffer.allocate(16), -1);
    }

    /** Cuts a frame's payload into pieces of so many bytes, a multiple of eight. */
    List<byte[]> fragments(byte[] frame, int identification, int pieceBytes) {
        int start = ETHERNET_BYTES + (ipv6() ? 40 : 20);
        List<byte[]> pieces = new ArrayList<>();
        for (int offset = 0; start + offset < frame.length; offset += pieceBytes) {
            int bytes = Math.min(pieceBytes, frame.length - start - offset);
            int more = start + offset + bytes < frame.length ? 1 : 0;
            ByteBuffer piece =
                    ByteBuffer.allocate(start + (ipv6() ? 8 : 0) + bytes).put(frame, 0, start);
            if (ipv6()) {
                piece.put(frame[20])
                        .put((byte) 0)
                        .putChar((char) (offset | more))
                        .putInt(identification);
                piece.putChar(18, (char) (8 + bytes)).put(20, (byte) FRAGMENT_HEADER);
            } else {
                piece.putChar(16, (char) (20 + bytes)).putChar(18, (char) identification);
                piece.putChar(20, (char) (more << 13 | offset / 8));
                sealIpv4(piece);
            }
            pieces.add(piece.put(frame, start + offset, bytes).array());
        }
        return pieces;
    }

    /** For messages; empty unless the frame is plain TCP. */
    static String tcpNumbers(byte[] frame) {
        boolean ipv4 = frame[ETHERNET_BYTES] == 0x45;
        int at = ETHERNET_BYTES + (ipv4 ? 20 : 40);
        if (frame[ipv4 ? 23 : 20] != Transport.TCP || frame.length < at + 20) {
            return "";
        }
        ByteBuffer bytes = ByteBuffer.wrap(frame);
        int data = Math.min(frame.length, at + (frame[at + 12] >> 4 & 0xF) * 4);
        return "seq %d ack %d window %d data %d options %s"
                .formatted(
                        bytes.getInt(at + 4),
                        bytes.getInt(at + 8),
                        (int) bytes.getChar(at + 14),
                        frame.length - data,
                        HexFormat.of().formatHex(frame, Math.min(data, at + 20), data));
    }

    private ByteBuffer ports(int from, int bytes) {
        return ByteBuffer.allocate(bytes)
                .putChar((char) (from == 0 ? clientPort : serverPort))
                .putChar((char) (from == 0 ? serverPort : clientPort));
    }

    private byte[] ip(int from, int protocol, ByteBuffer payload, int checksumAt) {
        int bytes = payload.capacity();
        byte[] source = addresses.get(from).getAddress();
        byte[] destination = addresses.get(1 - from).getAddress();
        if (checksumAt >= 0) {
            long pseudoHeader = protocol == Transport.ICMP ? 0 : sum(source) + sum(destination) + protocol + bytes;
            payload.putChar(checksumAt, checksum(pseudoHeader + sum(payload.array())));
        }
        ByteBuffer frame =
                ByteBuffer.allocate(ETHERNET_BYTES + (ipv6() ? 40 : 20) + bytes).position(12);
        if (ipv6()) {
            frame.putChar((char) 0x86DD).putInt(6 << 28).putInt(bytes << 16 | protocol << 8 | 64);
        } else {
            frame.putChar((char) 0x0800)
                    .putInt(0x4500_0000 | 20 + bytes)
                    .putInt(0)
                    .putInt(64 << 24 | protocol << 16);
        }
        frame.put(source).put(destination).put(payload.array());
        if (!ipv6()) {
            sealIpv4(frame);
        }
        return frame.array();
    }

    private static void sealIpv4(ByteBuffer frame) {
        frame.putChar(24, (char) 0);
        frame.putChar(24, checksum(sum(Arrays.copyOfRange(frame.array(), ETHERNET_BYTES, ETHERNET_BYTES + 20))));
    }

    private static long sum(byte[] bytes) {
        return IntStream.range(0, bytes.length)
                .mapToLong(at -> (bytes[at] & 0xFF) << (at % 2 == 0 ? 8 : 0))
                .sum();
    }

    private static char checksum(long sum) {
        return (char) (0xFFFF - sum % 0xFFFF);
    }
}
