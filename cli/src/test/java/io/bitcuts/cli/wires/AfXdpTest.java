package io.bitcuts.cli.wires;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.FullSpeed;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Netns;
import io.bitcuts.shim.ShimLibrary;
import java.nio.file.Path;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A dataplane between two Linux stacks: client c0 - left | right - s0 server. */
class AfXdpTest {
    @TempDir
    Path folder;

    private Netns client;
    private Netns wire;
    private Netns server;

    @BeforeEach
    void makeNamespaces() {
        Fixtures.need(ShimLibrary.XDP);
        client = new Netns();
        wire = new Netns();
        server = new Netns();
    }

    @AfterEach
    void removeNamespaces() {
        CloseHelper.closeAll(client, wire, server);
    }

    @Test
    void filtersPingAndTcpOnEveryQueue() {
        connect(4);
        FullSpeed fullSpeed = new FullSpeed(folder.resolve("jit.log"));
        Child dataplane = wire.start(fullSpeed.apply(bridge("", 2))).awaitLine("ready");
        fullSpeed.await();
        assertThat(dataplane.err()).contains("native XDP, copy mode, 4 queues");
        assertThat(left().get("promiscuity").asInt()).isEqualTo(1);

        // Each flow must connect for the run to succeed, and 64 of them all but surely use every queue.
        Fixtures.filters(client, server, 64);

        String counts = wire.sh("ethtool -S left").out();
        for (int queue = 0; queue < 4; queue++) {
            assertThat(counts).containsPattern("rx_queue_" + queue + "_xdp_redirect: [1-9]");
        }
        assertThat(Fixtures.totals(dataplane).get("denied").asLong()).isPositive();
        assertThat(left().has("xdp")).isFalse();
    }

    @Test
    void leavesNothingAttachedWhenKilledAndRecoversFromAPause() {
        connect(1);
        Child killed = wire.start(bridge("", 1)).awaitLine("ready");
        assertThat(left().has("xdp")).isTrue();
        killed.signal("KILL").finish();
        Child.await("the program to go", () -> !left().has("xdp"));
        assertThat(left().get("promiscuity").asInt()).isZero();

        Child dataplane = wire.start(bridge(",ring=256", 1)).awaitLine("ready");
        Fixtures.pings(client, 56);
        dataplane.signal("STOP");
        client.run("ping", "-q", "-c", 2000, "-l", 2000, "-W", 0.1, Fixtures.SERVER);
        dataplane.signal("CONT");

        Fixtures.pings(client, 56);
        assertThat(missed(Fixtures.totals(dataplane))).isBetween(1000L, 2000L);
    }

    @Test
    void makesDoWithGenericXdpOneQueueAndLittleLockedMemory() {
        connect(1);
        client.sh("ip link set c0 mtu 9000");
        wire.sh("ip link set left mtu 9000; ip link set right mtu 9000");
        server.sh("ip link set s0 mtu 9000");
        Needs.programs("setpriv", "prlimit");
        ProcessBuilder limited = Fixtures.behind(
                bridge(",generic,busy-poll", 2), "prlimit", "--memlock=8388608", "setpriv", "--bounding-set=-ipc_lock");
        Child dataplane = wire.start(limited).awaitLine("ready");
        assertThat(dataplane.err()).contains("generic XDP", "busy polling", "rings of 256", "FRAMES over 3840 bytes");

        Fixtures.pings(client, 3700);
        client.run("ping", "-c", 1, "-W", 0.2, "-s", 8000, Fixtures.SERVER).expect(1);
        Fixtures.pings(client, 56);

        assertThat(missed(Fixtures.totals(dataplane))).isEqualTo(1);
    }

    private void connect(int queues) {
        client.veth("c0", wire, "left", queues);
        server.veth("s0", wire, "right", queues);
        Fixtures.address(client, "c0", server, "s0");
    }

    private ProcessBuilder bridge(String options, int workers) {
        return Fixtures.dataplane(
                folder,
                "--port=af-xdp:left" + options,
                "--port=af-xdp:right" + options,
                "--cores=" + Fixtures.cores(workers));
    }

    private JsonNode left() {
        return wire.sh("ip -j -d link show dev left").json().get(0);
    }

    private static long missed(JsonNode totals) {
        return totals.findValues("missed").stream().mapToLong(JsonNode::asLong).sum();
    }
}
