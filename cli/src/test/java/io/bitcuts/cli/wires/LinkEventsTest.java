package io.bitcuts.cli.wires;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Netns;
import io.bitcuts.shim.ShimLibrary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An AF_XDP wire under traffic, while its interfaces and its dataplane change: client c0 - left | right - s0 server. */
class LinkEventsTest {
    private static final String SERVER_MAC = "02:00:00:00:00:02";

    /** Each datagram is a new flow, so they spread over all queues. */
    private static final String SEND =
            "for ((i = 0; i < %d; i++)); do printf %%%ds >/dev/udp/198.18.0.2/9; %s; done 2>&-";

    @TempDir
    Path folder;

    private Netns client;
    private Netns wire;
    private Netns server;
    private Child dataplane;
    private int outages;
    private long countedByPredecessor;

    @BeforeEach
    void connect() {
        Fixtures.need(ShimLibrary.XDP);
        Needs.programs("nft", "curl");
        client = new Netns();
        wire = new Netns();
        server = new Netns();
        connectClient();
        connectServer();
        server.sh("""
                nft add table ip far; nft add counter ip far frames
                nft 'add chain ip far in { type filter hook prerouting priority 0; }'
                nft add rule ip far in counter name frames drop""");
    }

    @AfterEach
    void removeNamespaces() {
        CloseHelper.closeAll(client, wire, server);
    }

    @Test
    void worksAgainAfterEachEventAndCountsWhatItLost() {
        start();
        Child traffic = traffic();
        server.sh("ip link set s0 down");
        awaitDropping();
        server.sh("ip link set s0 up");
        awaitReturn("right has no link");

        wire.sh("ip link set right down");
        awaitDropping();
        wire.sh("ip link set right up");
        awaitReturn("right (is switched off|has no link)");

        wire.sh("ip link delete right");
        awaitDropping();
        connectServer();
        awaitReturn("right (has lost its interface|is switched off|has no link)");

        wire.sh("ethtool -L left rx 4");
        client.sh("ethtool -L c0 tx 4");
        awaitReturn("left has (a new number of queues|no link)");
        assertThat(dataplane.err()).contains("copy mode, 4 queues");

        server.sh("ip link set s0 mtu 3000");
        wire.sh("ip link set right mtu 3000");
        awaitReturn("right has a new MTU");
        wire.sh("ip link set left mtu 3000");
        client.sh("ip link set c0 mtu 3000");
        awaitReturn("left has a new MTU");

        takeOver();
        traffic.close();
        assertEveryFrameIsDeliveredOrCounted();

        // All buffers belong to the first port's socket, so its loss is a case of its own.
        wire.sh("ip link delete left");
        connectClient();
        traffic();
        awaitReturn("left .*");
        Fixtures.totals(dataplane);
    }

    @Test
    void mirrorsALinkAndLeavesNoneDown() {
        // As after a dataplane that was killed while it held the link.
        wire.sh("ip link set left down");
        start("--mirror-link");
        traffic();
        server.sh("ip link set s0 down");
        Child.await("the client to lose its link", () -> !hasCarrier(client, "c0"));
        server.sh("ip link set s0 up");
        awaitFlow();

        client.sh("ip link set c0 down");
        Child.await("the server to lose its link", () -> !hasCarrier(server, "s0"));
        Child.await("the line", () -> dataplane.err().contains("right is held down until af-xdp:left is back"));
        assertThat(get("/readyz")).contains("af-xdp:left has no link");
        Fixtures.totals(dataplane);
        assertThat(hasCarrier(server, "s0")).isTrue();
    }

    private void connectClient() {
        client.veth("c0", wire, "left", 4);
        client.sh("""
                ethtool -L c0 tx 2; ip addr add 198.18.0.1/24 dev c0
                ip neigh add 198.18.0.2 lladdr %s dev c0""".formatted(SERVER_MAC));
        // A dataplane that is running must not see the interface change twice.
        if (dataplane == null) {
            wire.sh("ethtool -L left rx 2");
        }
    }

    private void connectServer() {
        server.veth("s0", wire, "right", 2);
        server.sh("ip link set s0 address " + SERVER_MAC);
    }

    private void start(String... flags) {
        List<Object> words = new ArrayList<>(List.of("--port=af-xdp:left", "--port=af-xdp:right", "--idle=backoff"));
        words.addAll(List.of("--cores=" + Fixtures.cores(2), "--control=" + folder.resolve("control")));
        words.addAll(List.of(flags));
        dataplane = wire.start(Fixtures.dataplane(folder, words.toArray())).awaitLine("ready");
    }

    /** Even the frames of the gap are counted: the new dataplane's XDP program takes them before the old one stops. */
    private void takeOver() {
        Child old = dataplane;
        start("--take-over");
        countedByPredecessor = undelivered(Fixtures.totals(old.finish()));
        outages = 0;
        awaitFlow();
        assertThat(dataplane.err()).contains("copy mode, 4 queues").doesNotContain("warning: port");
    }

    private Child traffic() {
        Child traffic = client.start("bash", "-c", SEND.formatted(100_000, 100, "read -t 0.002"));
        awaitFlow();
        return traffic;
    }

    private void awaitDropping() {
        long before = status().at("/dropped/linkDown").asLong();
        Child.await("drops", () -> status().at("/dropped/linkDown").asLong() > before);
        Child.await("the line", () -> lines("warning: port").size() > outages);
        long transmitted = status().get("transmitted").asLong();
        long dropped = status().at("/dropped/linkDown").asLong();
        Child.await("more drops", () -> status().at("/dropped/linkDown").asLong() > dropped);
        assertThat(status().get("transmitted").asLong()).isEqualTo(transmitted);
        assertThat(get("/readyz")).startsWith("port af-xdp:right ").endsWith("503");
    }

    private void awaitReturn(String loss) {
        outages++;
        Child.await("the return", () -> lines("port af-xdp:").size() >= outages);
        awaitFlow();
        assertThat(lines("warning: port").get(outages - 1)).containsPattern(loss + "; frames for it are dropped");
        Child.await("readiness", () -> get("/readyz").endsWith("200"));
        // A veth drops its carrier while its queues change, which a look may catch as an outage of its own.
        outages = lines("warning: port").size();
        Child.await("a line for each return", () -> lines("port af-xdp:").size() == outages);
    }

    private void awaitFlow() {
        long before = delivered();
        Child.await("frames at the far end", () -> delivered() > before + 10);
    }

    private void assertEveryFrameIsDeliveredOrCounted() {
        Child.await("the wire to empty", () -> unaccounted() < 10);
        // The kernel itself forgets a frame that is in a veth's queue at the moment of a change.
        assertThat(unaccounted()).isCloseTo(0, Offset.offset(9L));
        long before = delivered();
        client.run("bash", "-c", SEND.formatted(100, 2900, ":"));
        Child.await("long frames through every queue", () -> delivered() >= before + 100);
    }

    private long unaccounted() {
        return client.counter("c0", "tx", "packets") - delivered() - countedByPredecessor - undelivered(status());
    }

    private static long undelivered(JsonNode status) {
        return status.get("denied").asLong()
                + status.get("dropped")
                        .valueStream()
                        .mapToLong(JsonNode::asLong)
                        .sum()
                + Stream.of("missed", "transmitErrors", "unsent")
                        .flatMap(name -> status.findValues(name).stream())
                        .mapToLong(JsonNode::asLong)
                        .sum();
    }

    private long delivered() {
        return server.sh("nft -j list counter ip far frames")
                .json()
                .findValue("packets")
                .asLong();
    }

    private static boolean hasCarrier(Netns namespace, String name) {
        return namespace.sh("ip link show dev " + name).out().contains("LOWER_UP");
    }

    private List<String> lines(String start) {
        return dataplane
                .err()
                .lines()
                .filter(line -> line.startsWith("bitcuts: " + start))
                .toList();
    }

    private JsonNode status() {
        return Child.run("curl", "-s", "--unix-socket", folder.resolve("control"), "http://localhost/v1/status")
                .json();
    }

    private String get(String path) {
        return Child.run(
                        "curl",
                        "-s",
                        "-w",
                        "%{http_code}",
                        "--unix-socket",
                        folder.resolve("control"),
                        "http://localhost" + path)
                .out();
    }
}
