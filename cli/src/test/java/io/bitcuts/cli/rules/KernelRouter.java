package io.bitcuts.cli.rules;

import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Netns;
import io.bitcuts.cli.support.PacketSocket;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agrona.CloseHelper;

/** The Linux kernel, forwarding from in0 to out0 under an iptables file. Both links end in a second namespace. */
final class KernelRouter implements AutoCloseable {
    /** {@code saved} is the output of iptables-save, with each rule's count of packets. */
    record Outcome(BitSet forwarded, String saved) {}

    private static final Pattern DECIDED = Pattern.compile(
            "(?m)^(?::FORWARD (ACCEPT|DROP) \\[(\\d+):\\d+]|\\[(\\d+):.* -j (ACCEPT|DROP|REJECT)(?: --reject-with \\S+)?)$");

    private final Netns router = new Netns();
    private final Netns outside = new Netns();
    private final PacketSocket sender;
    private final PacketSocket receiver;

    KernelRouter() {
        Needs.programs("iptables-nft", "iptables-legacy");
        router.veth("in0", outside, "sender");
        router.veth("out0", outside, "receiver");
        router.sh("""
                cd /proc/sys/net
                echo 1 > ipv4/ip_forward
                for link in all in0; do echo 0 > ipv4/conf/$link/rp_filter; done
                for link in in0 out0; do echo 0 > ipv6/conf/$link/disable_ipv6; done
                echo 1 > ipv6/conf/all/forwarding
                ip link set in0 address %s
                ip addr add 203.0.113.1/30 dev out0
                ip addr add 2001:db8:ffff::1/64 dev out0 nodad
                for hop in 203.0.113.2 2001:db8:ffff::2; do
                  ip neigh add $hop lladdr 02:00:00:00:00:02 dev out0
                  ip route add default via $hop
                done
                """.formatted(NumberedFrames.ROUTER_MAC));
        sender = new PacketSocket(outside, "sender");
        receiver = new PacketSocket(outside, "receiver");
    }

    /** {@code program} is iptables-nft or one of its relatives. */
    Outcome forward(String program, Path rules, List<byte[]> frames) {
        router.run(program + "-restore", "--counters", rules).expect(0);
        frames.forEach(sender::send);
        BitSet forwarded = new BitSet();
        String[] saved = {""};
        Child.await("the kernel to decide and forward every frame", () -> {
            saved[0] = router.run(program + "-save", "-c", "-t", "filter")
                    .expect(0)
                    .out();
            receiver.drain(frame -> {
                if (NumberedFrames.numberOf(frame) >= 0) {
                    forwarded.set(NumberedFrames.numberOf(frame));
                }
            });
            return decided(saved[0], "") == frames.size() && decided(saved[0], "ACCEPT") == forwarded.cardinality();
        });
        return new Outcome(forwarded, saved[0]);
    }

    private static int decided(String saved, String target) {
        int packets = 0;
        for (Matcher line = DECIDED.matcher(saved); line.find(); ) {
            boolean policy = line.group(1) != null;
            packets += line.group(policy ? 1 : 4).startsWith(target) ? Integer.parseInt(line.group(policy ? 2 : 3)) : 0;
        }
        return packets;
    }

    @Override
    public void close() {
        CloseHelper.closeAll(sender, receiver, router, outside);
    }
}
