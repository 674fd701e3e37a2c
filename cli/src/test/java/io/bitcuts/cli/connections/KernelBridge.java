package io.bitcuts.cli.connections;

import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Netns;
import io.bitcuts.cli.support.PacketSocket;
import io.bitcuts.rules.guard.ConnectionState;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.CloseHelper;

/**
 * A Linux bridge between wan0 and lan0 that tracks connections and filters with iptables. It writes each packet's state
 * into its DSCP, and a packet is known by a number in its source MAC address.
 */
final class KernelBridge implements AutoCloseable {
    private static final int NUMBER_OFFSET = 8;
    private static final byte[] ADDRESSES = HexFormat.of().parseHex("020000000001" + "0242");
    private static final char LAST_FRAME_TYPE = 0x88B5;

    private final Netns bridge = new Netns();
    private final Netns ends = new Netns();
    private final PacketSocket outside;
    private final PacketSocket inside;

    KernelBridge() {
        Needs.programs("iptables-nft", "nft", "conntrack");
        bridge.veth("wan0", ends, "outside");
        bridge.veth("lan0", ends, "inside");
        String marks = Arrays.stream(ConnectionState.values())
                .flatMap(state -> Stream.of("ip", "ip6")
                        .map(ip -> "ct state %s %s dscp set %d;"
                                .formatted(state.name().toLowerCase(Locale.ROOT), ip, state.ordinal())))
                .collect(Collectors.joining(" "));
        bridge.sh("""
                ip link add switch type bridge mcast_snooping 0 nf_call_iptables 1 nf_call_ip6tables 1
                for port in wan0 lan0; do ip link set $port master switch; bridge link set dev $port learning off; done
                ip link set switch addrgenmode none
                ip link set switch up
                sysctl -qw net.netfilter.nf_conntrack_checksum=0
                nft 'table inet states { chain mark_state { type filter hook forward priority 100; %s }; }'
                """.formatted(marks));
        outside = new PacketSocket(ends, "outside");
        inside = new PacketSocket(ends, "inside");
    }

    /** Loads a file for both IP versions, and forgets all connections. */
    void load(Path rules) {
        bridge.sh("iptables-nft-restore %1$s; ip6tables-nft-restore %1$s; conntrack -F".formatted(rules));
    }

    void setTimeout(String name, int seconds) {
        bridge.sh("sysctl -qw net.netfilter.nf_conntrack_" + name + "=" + seconds);
    }

    /** Sends the packets one by one, and gives the state of each that came through, under its index. */
    Map<Integer, ConnectionState> forward(List<Sent> packets) {
        Map<Integer, ConnectionState> passed = new TreeMap<>();
        int[] lastFrames = {0};
        Consumer<byte[]> note = frame -> {
            ByteBuffer bytes = ByteBuffer.wrap(frame);
            if (bytes.getChar(12) == LAST_FRAME_TYPE) {
                lastFrames[0]++;
            } else if (Arrays.equals(frame, 0, NUMBER_OFFSET, ADDRESSES, 0, NUMBER_OFFSET)) {
                int dscp = frame[14] >> 4 == 4 ? (frame[15] & 0xFF) >> 2 : bytes.getChar(14) >> 6 & 0x3F;
                passed.put(bytes.getInt(NUMBER_OFFSET), ConnectionState.values()[dscp]);
            }
        };
        // A veth hands its frame on within the call that sends it, which keeps the two directions in order.
        for (int index = 0; index < packets.size(); index++) {
            Sent packet = packets.get(index);
            for (byte[] frame : packet.frames()) {
                (packet.fromInside() ? inside : outside)
                        .send(ByteBuffer.wrap(frame.clone())
                                .put(ADDRESSES)
                                .putInt(index)
                                .array());
            }
            inside.drain(note);
            outside.drain(note);
        }
        byte[] last = ByteBuffer.allocate(60)
                .put(ADDRESSES)
                .putInt(0)
                .putChar(LAST_FRAME_TYPE)
                .array();
        inside.send(last);
        outside.send(last);
        Child.await("the last frames to cross", () -> {
            inside.drain(note);
            outside.drain(note);
            return lastFrames[0] == 2;
        });
        return passed;
    }

    @Override
    public void close() {
        CloseHelper.closeAll(outside, inside, bridge, ends);
    }
}
