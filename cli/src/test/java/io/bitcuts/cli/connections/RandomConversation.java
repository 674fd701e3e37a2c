package io.bitcuts.cli.connections;

import static io.bitcuts.cli.connections.Hosts.ACK;
import static io.bitcuts.cli.connections.Hosts.FIN;
import static io.bitcuts.cli.connections.Hosts.PSH;
import static io.bitcuts.cli.connections.Hosts.RST;
import static io.bitcuts.cli.connections.Hosts.SYN;

import io.bitcuts.rules.header.Transport;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** What two hosts might say to each other, with all that a network or a forger could do to it. */
final class RandomConversation {
    static final String INSIDE = "192.0.2.0/24,2001:db8:1::/48";
    static final int[] SERVICES = {22, 53, 80, 443};

    private static final int[] ODD_FLAGS = {
        0, FIN, SYN | FIN, SYN | RST, RST | FIN, 0x29, SYN | 0xC0, ACK | 0x20, SYN | PSH
    };
    private static final int[] WINDOWS = {0, 1, 100, 1000, 1000, 8192, 65_535, 65_535};
    private static final int[] SLIPS = {1, 1, 2, 100, 900, 1001, 8193, 65_536, 66_001, 70_000, 1 << 20, 1 << 30};
    private static final int[] ICMP_TYPES = {0, 3, 4, 5, 8, 9, 11, 12, 13, 14, 15, 16, 17, 18, 19, 42};
    private static final int[] ICMPV6_TYPES = {1, 2, 3, 4, 100, 128, 129, 130, 133, 135, 136, 137, 139, 140, 143, 160};

    /** Before 7.3, Linux judges some stray TCP segments otherwise than we do, so it is asked only about orderly ones. */
    private static final boolean STRAY_SEGMENTS = Arrays.compare(
                    Arrays.stream(System.getProperty("os.version").split("\\D+"))
                            .limit(2)
                            .mapToInt(Integer::parseInt)
                            .toArray(),
                    new int[] {7, 3})
            >= 0;

    private final Random random;
    private final Hosts hosts;
    private final boolean clientInside;
    private final List<Sent> packets = new ArrayList<>();
    private final int[] next = new int[2];
    private final int[] window = new int[2];
    /** One packet in so many is spoiled. */
    private int luck;

    /** Conversations of different numbers have different hosts. */
    RandomConversation(Random random, boolean ipv6, int number) {
        this.random = random;
        this.clientInside = random.nextBoolean();
        this.luck = 3 + random.nextInt(20);
        String inside = ipv6 ? "2001:db8:1::" + (1 + number % 4) : "192.0.2." + (1 + number % 4);
        String outside =
                ipv6 ? "2001:db8:2::%x".formatted(1 + number) : "198.18." + number / 250 + "." + (1 + number % 250);
        this.hosts = Hosts.of(
                clientInside ? inside : outside, clientInside ? outside : inside, 1024 + number, pick(SERVICES));
    }

    List<Sent> packets() {
        switch (random.nextInt(10)) {
            case 0 -> exchange(from -> hosts.udp(from, random.nextInt(200)));
            case 1 -> exchange(from -> hosts.echo(from, (from == 1) != spoiled()));
            case 2 ->
                exchange(from -> hosts.icmp(from, pick(hosts.ipv6() ? ICMPV6_TYPES : ICMP_TYPES), 0, new byte[40]));
            case 3 -> exchange(from -> hosts.other(from, spoiled() ? 50 : 253));
            default -> {
                luck = STRAY_SEGMENTS ? luck : 1 << 28;
                IntStream.rangeClosed(0, STRAY_SEGMENTS ? random.nextInt(3) : 0).forEach(_ -> connection());
            }
        }
        return packets;
    }

    private void exchange(IntFunction<byte[]> frameFrom) {
        for (int count = 1 + random.nextInt(6); count > 0; count--) {
            int from = packets.isEmpty() ? 0 : random.nextInt(2);
            send(from, frameFrom.apply(from));
        }
    }

    private void connection() {
        for (int side = 0; side < 2; side++) {
            next[side] = random.nextInt(4) == 0 ? -random.nextInt(3000) : random.nextInt();
            window[side] = pick(WINDOWS);
        }
        int opener = random.nextInt(8) == 0 ? 1 : 0;
        if (random.nextInt(8) != 0) {
            segment(opener, SYN, 0);
            if (random.nextInt(8) == 0) {
                segment(1 - opener, SYN, 0);
                next[0]--;
                next[1]--;
                segment(opener, SYN | ACK, 0);
            }
            segment(1 - opener, random.nextInt(10) == 0 ? RST | ACK : SYN | ACK, 0);
            segment(opener, ACK, 0);
        }
        for (int count = random.nextInt(10); count > 0; count--) {
            segment(random.nextInt(2), ACK | PSH, random.nextBoolean() ? 0 : random.nextInt(600));
        }
        int closer = random.nextInt(2);
        int[] ending = random.nextInt(3) == 0
                ? new int[] {pick(new int[] {RST, RST | ACK})}
                : new int[] {FIN | ACK, ACK, FIN | ACK, ACK};
        for (int step = 0; step < ending.length && random.nextInt(8) != 0; step++) {
            segment(step == 1 || step == 2 ? 1 - closer : closer, ending[step], 0);
        }
    }

    private void segment(int from, int flags, int dataBytes) {
        if (spoiled()) {
            int odd = random.nextInt(3) == 0
                    ? pick(ODD_FLAGS)
                    : pick(new int[] {RST, RST | ACK, SYN, SYN | ACK, FIN | ACK, ACK, ACK});
            int side = random.nextInt(2);
            send(
                    side,
                    tcp(
                            side,
                            odd,
                            slipped(next[side]),
                            slipped(next[1 - side]),
                            random.nextInt(2) * random.nextInt(600)));
        }
        if (random.nextInt(6) == 0) {
            window[from] = pick(WINDOWS);
        }
        byte[] frame = tcp(from, flags, next[from], (flags & ACK) == 0 ? 0 : next[1 - from], dataBytes);
        next[from] += dataBytes + Integer.bitCount(flags & (SYN | FIN));
        if (random.nextInt(3 * luck) != 0) {
            send(from, frame);
        }
    }

    private byte[] tcp(int from, int flags, int sequence, int acknowledged, int dataBytes) {
        ByteBuffer options = ByteBuffer.allocate(12);
        if ((flags & SYN) != 0) {
            options.putInt(random.nextInt(4) == 0 ? 0x0204_05B4 : 0x0103_0300 | random.nextInt(16));
            options.putInt(random.nextBoolean() ? 0x0101_0402 : random.nextInt(4) == 0 ? random.nextInt() : 0);
        } else if (spoiled()) {
            options.putInt(0x0101_050A).putInt(acknowledged).putInt(slipped(acknowledged));
        } else {
            options.putInt(0x0101_080A).putLong(random.nextLong());
        }
        byte[] chosen = random.nextInt(4) == 0 ? new byte[0] : options.array();
        return hosts.tcp(from, flags, sequence, acknowledged, window[from], chosen, dataBytes);
    }

    private int slipped(int number) {
        return switch (random.nextInt(8)) {
            case 0 -> 0;
            case 1, 2 -> number + pick(SLIPS);
            case 3, 4 -> number - pick(SLIPS);
            default -> number;
        };
    }

    /** Sends a frame, perhaps in fragments, early, twice, or with an ICMP error about it. */
    private void send(int from, byte[] frame) {
        boolean fromInside = (from == 0) == clientInside;
        // The tracker does not wait for a datagram's other fragments, so it knows a TCP segment's end only later.
        boolean cut = frame.length > 150 && spoiled() && frame[hosts.ipv6() ? 20 : 23] != Transport.TCP;
        Sent packet = new Sent(fromInside, cut ? hosts.fragments(frame, packets.size(), 64) : List.of(frame), 0);
        packets.add(Math.max(0, packets.size() - (random.nextInt(2 * luck) == 0 ? 1 : 0)), packet);
        if (random.nextInt(2 * luck) == 0) {
            packets.add(packets.get(random.nextInt(packets.size())));
        }
        if (random.nextInt(2 * luck) == 0) {
            int reporter = spoiled() ? from : 1 - from;
            int quotedBytes = (hosts.ipv6() ? 40 : 20) + pick(new int[] {-4, 2, 4, 8, 8, 8, 100});
            packets.add(new Sent((reporter == 0) == clientInside, hosts.error(reporter, frame, quotedBytes)));
        }
    }

    private boolean spoiled() {
        return random.nextInt(luck) == 0;
    }

    private int pick(int[] choices) {
        return choices[random.nextInt(choices.length)];
    }
}
