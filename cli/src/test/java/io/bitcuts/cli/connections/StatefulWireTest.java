package io.bitcuts.cli.connections;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Netns;
import io.bitcuts.cli.support.PacketSocket;
import io.bitcuts.cli.support.Result;
import io.bitcuts.shim.Affinity;
import io.bitcuts.shim.ShimLibrary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two Linux stacks and a forger around two workers: outside out0 - left | right - in0 inside. */
class StatefulWireTest {
    private static final String OUTSIDE = "198.18.0.1";
    private static final String INSIDE = "192.0.2.1";

    /** Hosts that no stack answers for. The client is inside. */
    private static final Hosts KNOWN = Hosts.of("192.0.2.200", "198.18.0.200", 40_000, 443);

    private static final Hosts UNKNOWN = Hosts.of("192.0.2.200", "198.18.0.200", 40_001, 443);

    @TempDir
    Path folder;

    @Test
    void repliesCrossTheShippedFirewallAndForgeriesDoNot() {
        Needs.that(ShimLibrary.XDP.lack().isEmpty(), "the shim's AF_XDP back end");
        Needs.programs("ping", "iperf3", "curl");
        try (Netns outside = new Netns();
                Netns wire = new Netns();
                Netns inside = new Netns()) {
            outside.veth("out0", wire, "left", 4);
            inside.veth("in0", wire, "right", 4);
            outside.sh("ip addr add %s peer %s dev out0".formatted(OUTSIDE, INSIDE));
            inside.sh("ip addr add %s peer %s dev in0".formatted(INSIDE, OUTSIDE));
            Child first = start(wire);
            assertThat(first.err()).contains("connections: up to 262,144");
            carriesRealTraffic(outside, inside);
            try (PacketSocket fromOutside = new PacketSocket(outside, "out0");
                    PacketSocket fromInside = new PacketSocket(inside, "in0")) {
                crosses(fromInside, fromOutside, KNOWN.tcp(0, Hosts.SYN, 99, 0));
                crosses(fromOutside, fromInside, KNOWN.tcp(1, Hosts.SYN | Hosts.ACK, 199, 100));
                crosses(fromInside, fromOutside, KNOWN.tcp(0, Hosts.ACK, 100, 200));
                stopsForgeries(fromOutside, fromInside);
                assertThat(ctl("connections").out())
                        .contains("tcp 192.0.2.200:40000 > 198.18.0.200:443  ESTABLISHED  reverse");
                assertThat(Cli.run("top", "--control", control(), "--interval=10ms")
                                .expect(0)
                                .out())
                        .containsPattern("connections +\\d+ of 262,144");
                assertThat(wire.sh("curl -q -s --unix-socket " + control() + " http://localhost/metrics")
                                .out())
                        .contains("bitcuts_connections_capacity 262144", "bitcuts_connections_evicted_total 0");

                ctl("insert", 2, "deny tcp any any eq 443");
                crosses(fromOutside, fromInside, KNOWN.tcp(1, Hosts.ACK, 200, 100));

                Child second = start(wire, "--take-over", "--connections=1000");
                JsonNode totals = first.finish().expect(0).json();
                assertThat(totals.get("workers").valueStream())
                        .allMatch(worker -> worker.get("received").asLong() > 0);
                stopsForgeries(fromOutside, fromInside);
                crosses(fromOutside, fromInside, KNOWN.tcp(1, Hosts.ACK | Hosts.PSH, 200, 100));
                assertThat(ctl("connections", "--json").json().findValuesAsText("source"))
                        .contains("192.0.2.200");
                assertThat(Path.of(control() + ".connections")).doesNotExist();
                second.stop().expect(0);
            }
        }
    }

    private static void carriesRealTraffic(Netns outside, Netns inside) {
        outside.start("iperf3", "-s", "--forceflush").awaitLine("Server listening");
        inside.start("iperf3", "-s", "--forceflush", "-p", 80).awaitLine("Server listening");
        inside.start("iperf3", "-s", "--forceflush").awaitLine("Server listening");
        outside.start("iperf3", "-s", "--forceflush", "-p", 5202).awaitLine("Server listening");
        inside.sh("ping -c 2 -i 0.01 -w 60 -s 4000 " + OUTSIDE);
        // With so many flows, both workers all but surely get some, and many flows have one for each direction.
        inside.sh("iperf3 -c %s -P 32 -n 16M -R".formatted(OUTSIDE));
        inside.sh("iperf3 -c %s -p 5202 -u -R -n 20K -b 10M".formatted(OUTSIDE));
        outside.sh("iperf3 -c %s -p 80 -n 1M".formatted(INSIDE));
        assertThat(outside.run("iperf3", "-c", INSIDE, "--connect-timeout", 200)
                        .expect(1)
                        .err())
                .contains("timed out");
    }

    private void stopsForgeries(PacketSocket fromOutside, PacketSocket fromInside) {
        List<byte[]> forgeries = List.of(
                KNOWN.tcp(1, Hosts.RST, 1_000_000, 0),
                KNOWN.tcp(1, Hosts.ACK, 200, 1_000_000),
                KNOWN.udp(1, 32),
                KNOWN.echo(1, true),
                UNKNOWN.tcp(1, Hosts.SYN | Hosts.ACK, 199, 100),
                UNKNOWN.tcp(1, Hosts.ACK, 200, 100),
                UNKNOWN.error(1, UNKNOWN.tcp(0, Hosts.SYN, 99, 0), 28),
                KNOWN.fragments(KNOWN.udp(1, 100), 1, 64).getLast());
        long before = denied();
        forgeries.forEach(fromOutside::send);
        Child.await("the forgeries to be denied", () -> denied() >= before + forgeries.size());
        fromInside.drain(frame -> assertThat(forgeries).noneMatch(forged -> Arrays.equals(forged, frame)));
    }

    private static void crosses(PacketSocket from, PacketSocket to, byte[] frame) {
        boolean[] came = {false};
        from.send(frame);
        Child.await("a frame to cross", () -> {
            to.drain(each -> came[0] |= Arrays.equals(each, frame));
            return came[0];
        });
    }

    private long denied() {
        return ctl("status", "--json").json().get("denied").asLong();
    }

    private Child start(Netns wire, String... more) {
        String cores =
                Affinity.allowedCpus().stream().limit(2).map(String::valueOf).collect(Collectors.joining(","));
        List<Object> words = new ArrayList<>(List.of(
                "dataplane", "--rules", Needs.projectFile("configs/firewall.iptables"), "--interfaces=wan0,lan0"));
        words.addAll(
                List.of("--port=af-xdp:left", "--port=af-xdp:right", "--cores=" + cores, "--control=" + control()));
        words.addAll(List.of("--idle=backoff", "--duration=10m", "--json"));
        words.addAll(List.of(more));
        return wire.bitcuts(words.toArray()).awaitLine("ready");
    }

    private Path control() {
        return folder.resolve("control");
    }

    private Result ctl(Object... arguments) {
        return Cli.run(Stream.concat(Stream.of("ctl", "--control", control()), Stream.of(arguments))
                        .toArray())
                .expect(0);
    }
}
