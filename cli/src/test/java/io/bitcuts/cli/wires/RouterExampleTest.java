package io.bitcuts.cli.wires;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Netns;
import io.bitcuts.cli.support.PacketSocket;
import io.bitcuts.cli.support.Result;
import io.bitcuts.shim.ShimLibrary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shipped router example between two Linux stacks: outside c0 - left | right - s0 inside. */
class RouterExampleTest {
    private static final List<String> OUTSIDE = List.of("203.0.113.2", "2001:db8:2::2");
    private static final List<String> INSIDE = List.of("192.0.2.10", "2001:db8:1::10");
    private static final byte[] LLDP = Arrays.copyOf(HexFormat.of().parseHex("0180c200000e02000000000188cc"), 60);

    @TempDir
    Path folder;

    @Test
    void carriesTcpBothWaysOverIpv4AndIpv6() throws IOException {
        Fixtures.need(ShimLibrary.XDP);
        Needs.programs("iperf3", "curl");
        try (Netns outside = new Netns();
                Netns wire = new Netns();
                Netns inside = new Netns()) {
            outside.veth("c0", wire, "left");
            inside.veth("s0", wire, "right");
            address(outside, "c0", OUTSIDE, INSIDE);
            address(inside, "s0", INSIDE, OUTSIDE);
            Child dataplane = wire.bitcuts(
                    "dataplane",
                    Needs.projectFile("configs/router.toml"),
                    "--port=af-xdp:left",
                    "--port=af-xdp:right",
                    "--control",
                    socket(),
                    "--per-rule-metrics",
                    "--idle=backoff",
                    "--duration=5m",
                    "--json");
            assertThat(dataplane.awaitLine("ready").err())
                    .contains(
                            "forward, from af-xdp:left: IPv4 by 6 rules", "reverse, from af-xdp:right: IPv4 by 2 rules")
                    .doesNotContain("warning");

            for (int family = 0; family < 2; family++) {
                transfer(outside, inside, INSIDE.get(family), 80);
                transfer(inside, outside, OUTSIDE.get(family), 5201);
                isBlocked(outside, INSIDE.get(family), 22);
                isBlocked(inside, OUTSIDE.get(family), 445);
            }
            lldpCrosses(outside, inside);
            eachDirectionIsShownAndEditedApart(inside);
            loadsChangeOneDirectionOrBoth();

            JsonNode totals = Fixtures.totals(dataplane);
            assertThat(totals.at("/directions/reverse/transmitted").asLong())
                    .isEqualTo(outside.counter("c0", "rx", "packets"));
            assertThat(totals.at("/directions/forward/transmitted").asLong())
                    .isEqualTo(inside.counter("s0", "rx", "packets"));
        }
    }

    private static void address(Netns host, String link, List<String> own, List<String> peer) {
        host.sh("ip addr add %s dev %s; ip -6 addr add %s dev %2$s nodad"
                .formatted(own.getFirst(), link, own.getLast()));
        peer.forEach(address -> host.sh("ip route add " + address + " dev " + link));
    }

    private static void transfer(Netns client, Netns server, String address, int port) {
        Child listening = server.start("iperf3", "-s", "-1", "--forceflush", "-B", address, "-p", port)
                .awaitLine("Server listening");
        JsonNode run = client.run("iperf3", "-c", address, "-p", port, "-n", "8M", "--json")
                .expect(0)
                .json();
        assertThat(run.at("/end/sum_received/bytes").asLong()).isPositive();
        listening.finish();
    }

    /** Nothing listens there, so a segment that got through would be refused, not ignored. */
    private static void isBlocked(Netns client, String address, int port) {
        assertThat(client.run("iperf3", "-c", address, "-p", port, "--connect-timeout", 200)
                        .expect(1)
                        .err())
                .contains("timed out");
    }

    private static void lldpCrosses(Netns outside, Netns inside) {
        try (PacketSocket sender = new PacketSocket(outside, "c0");
                PacketSocket receiver = new PacketSocket(inside, "s0")) {
            List<byte[]> arrived = new ArrayList<>();
            sender.send(LLDP);
            Child.await("the LLDP frame", () -> {
                receiver.drain(arrived::add);
                return arrived.stream().anyMatch(frame -> Arrays.equals(frame, LLDP));
            });
        }
    }

    private void eachDirectionIsShownAndEditedApart(Netns inside) {
        JsonNode first = ctl("counters", "--direction=reverse", "--json").json().at("/rules/0");
        assertThat(first.get("text").asText()).endsWith("eq 445");
        assertThat(first.get("packets").asLong()).isPositive();
        assertThat(Child.run(
                                "curl",
                                "-q",
                                "-sS",
                                "--noproxy",
                                "*",
                                "--unix-socket",
                                socket(),
                                "http://localhost/metrics")
                        .out())
                .containsPattern("bitcuts_direction_denied_packets_total.direction=.reverse.,reason=.rules.. [1-9]")
                .containsPattern("bitcuts_rule_packets_total.direction=.reverse.,id=.1.,rule=.*445.. [1-9]");

        assertThat(ctl("insert", 1, "deny tcp any any eq 5201", "--direction=reverse")
                        .out())
                .contains("for reverse; now 5 rules");
        isBlocked(inside, OUTSIDE.getFirst(), 5201);
        assertThat(ctl("rules", "--direction=reverse").out()).contains("eq 5201");
        assertThat(ctl("rules").out()).doesNotContain("eq 5201");
        assertThat(ctl("status").out()).containsPattern("reverse .* received, .* 5 rules from ");
    }

    private void loadsChangeOneDirectionOrBoth() throws IOException {
        Path listing = Files.writeString(folder.resolve("listing"), ctl("rules").out());
        Path one = Files.writeString(folder.resolve("one"), "permit ip any any\n");
        assertThat(ruleCountsAfterLoading(listing)).containsExactly(9, 5);
        assertThat(ruleCountsAfterLoading(one, "--direction=reverse", "--reverse-rules=" + one))
                .isEmpty();
        assertThat(ruleCountsAfterLoading(listing, "--reverse-rules", one)).containsExactly(9, 1);
        assertThat(ruleCountsAfterLoading(listing, "--direction=reverse")).containsExactly(9, 9);
        assertThat(ruleCountsAfterLoading(Needs.projectFile("configs/router.acl")))
                .containsExactly(9, 4);
        assertThat(ctl("status", "--json").json().at("/rules/revision").asInt()).isEqualTo(6);
    }

    /** Forward and reverse; empty if the load is refused. */
    private List<Integer> ruleCountsAfterLoading(Object... arguments) {
        Result load = Cli.run(Stream.concat(Stream.of("ctl", "--control", socket(), "load"), Stream.of(arguments))
                .toArray());
        return load.status() != 0
                ? List.of()
                : ctl("status", "--json").json().get("directions").findValues("ruleCount").stream()
                        .map(JsonNode::asInt)
                        .toList();
    }

    private Result ctl(Object... arguments) {
        return Cli.run(Stream.concat(Stream.of("ctl", "--control", socket()), Stream.of(arguments))
                        .toArray())
                .expect(0);
    }

    private Path socket() {
        return folder.resolve("control");
    }
}
