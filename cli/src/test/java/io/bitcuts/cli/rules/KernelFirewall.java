package io.bitcuts.cli.rules;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Netns;
import io.bitcuts.cli.support.PacketSocket;
import io.bitcuts.cli.support.Result;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agrona.CloseHelper;

/**
 * The kernel as a host or a router under any firewall. A table of its own, after all others, notes the numbers of the
 * frames that pass. Both links end in a second namespace, and nothing that the kernel answers leaves it.
 */
final class KernelFirewall implements AutoCloseable {
    private static final Pattern ARRIVED = Pattern.compile("counter packets (\\d+)");
    private static final String WITNESS = """
            add table netdev witness
            delete table netdev witness
            add table inet witness
            delete table inet witness
            table netdev witness {
                chain arrivals { type filter hook ingress device "%s" priority -2000000000; ether daddr %s counter; }
            }
            table inet witness {
                set passed4 { typeof ip id; flags dynamic; size 65535; }
                set passed6 { typeof ip6 flowlabel; flags dynamic; size 65535; }
                chain last {
                    type filter hook %s priority 2000000000
                    add @passed4 { ip id }
                    add @passed6 { ip6 flowlabel }
                }
                chain mute { type filter hook output priority -2000000000; policy drop; }
            }
            """;

    private final Netns host = new Netns();
    private final Netns outside = new Netns();
    private final PacketSocket sender;
    private final String witness;

    /** With {@code forwards} every address lies beyond the interface {@code out}, and otherwise is the host's own. */
    KernelFirewall(boolean forwards, String in, String out) {
        Needs.programs("nft", "ipset", "iptables-legacy");
        host.veth(in, outside, "sender");
        host.veth(out, outside, "receiver");
        host.sh("""
                cd /proc/sys/net
                ip link set lo up
                for link in all %1$s; do echo 0 > ipv4/conf/$link/rp_filter; echo 1 > ipv4/conf/$link/accept_local; done
                for link in lo %1$s %2$s; do echo 0 > ipv6/conf/$link/disable_ipv6; done
                echo 0 > ipv6/conf/%1$s/accept_ra
                echo 0 > netfilter/nf_conntrack_checksum
                ip link set %1$s address %3$s
                ip addr add 198.18.255.1/30 dev %2$s
                ip addr add 2001:db8:ffff::1/64 dev %2$s nodad
                for hop in 198.18.255.2 2001:db8:ffff::2; do
                    ip neigh add $hop lladdr 02:00:00:00:00:02 dev %2$s
                    ip route add default via $hop
                done
                """.formatted(in, out, NumberedFrames.ROUTER_MAC)
                + (forwards
                        ? "echo 1 > ipv4/ip_forward; echo 1 > ipv6/conf/all/forwarding"
                        : "for version in -4 -6; do ip $version route add local default dev lo table local; done"));
        witness = WITNESS.formatted(in, NumberedFrames.ROUTER_MAC, forwards ? "postrouting" : "input");
        sender = new PacketSocket(outside, "sender");
    }

    /** Runs a command that loads rules. */
    Result load(String script) {
        return host.run("sh", "-ec", script);
    }

    /** The numbers of the frames that pass. */
    BitSet pass(List<byte[]> frames) {
        host.sh("nft -f - <<'END'\n" + witness + "END");
        frames.forEach(sender::send);
        Child.await("the kernel to take in every frame", () -> {
            Matcher count =
                    ARRIVED.matcher(host.sh("nft list table netdev witness").out());
            return count.find() && Integer.parseInt(count.group(1)) == frames.size();
        });
        BitSet passed = new BitSet();
        for (JsonNode elements :
                host.sh("nft -j list table inet witness").json().findValues("elem")) {
            if (elements.isArray()) {
                elements.forEach(element -> passed.set(Integer.parseInt(element.asText())));
            }
        }
        return passed;
    }

    @Override
    public void close() {
        CloseHelper.closeAll(sender, host, outside);
    }
}
