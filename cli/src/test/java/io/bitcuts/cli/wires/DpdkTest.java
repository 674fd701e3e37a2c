package io.bitcuts.cli.wires;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.FullSpeed;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.cli.support.Netns;
import io.bitcuts.cli.support.Result;
import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.shim.Affinity;
import io.bitcuts.shim.ShimLibrary;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DpdkTest {
    private static final int CAPTURED_FRAMES = 900;

    private final String socket = ",socket=bitcuts-test-" + UUID.randomUUID();

    @TempDir
    Path folder;

    @BeforeEach
    void needDpdk() {
        Fixtures.need(ShimLibrary.DPDK);
    }

    /** Left to itself, DPDK unmaps the rings under a worker when the peer goes. */
    @Test
    void receivesFromTestpmdAndOutlivesItsSuddenDeath() {
        Path control = folder.resolve("control");
        try (Child dataplane = new Child(Fixtures.dataplane(
                folder, "--port=dpdk:net_memif0,role=server" + socket, "--control=" + control, "--idle=backoff"))) {
            dataplane.awaitLine("ready");
            for (int peer = 0; peer < 4; peer++) {
                long enough = received(control) + 200_000;
                try (Child _ = testpmd("client", "txonly")) {
                    Child.await("frames from testpmd", () -> received(control) > enough);
                }
            }

            JsonNode totals = Fixtures.totals(dataplane);
            assertThat(totals.get("denied").asLong()).isZero();
            // None need have gone back: a peer that only sends may never offer a buffer.
            assertThat(totals.get("permitted").asLong()).isGreaterThan(800_000);
        }
    }

    @Test
    void sendsTestpmdExactlyThePermittedFramesOfACapture() throws IOException {
        try (Child testpmd = testpmd("server", "rxonly")) {
            Child.await("testpmd to start", () -> testpmd.out().contains("RX-packets"));
            try (Child dataplane = new Child(Fixtures.dataplane(
                    folder,
                    "--port=dpdk:net_pcap0,rx_pcap=" + capture() + ",tx_pcap=" + folder.resolve("back.pcap"),
                    "--port=dpdk:net_memif0,role=client" + socket))) {
                dataplane.awaitLine("ready");
                Child.await("testpmd to count them", () -> lastCount(testpmd) >= CAPTURED_FRAMES * 2 / 3);
                // testpmd's counts go back to zero when its peer leaves.
                long counted = lastCount(testpmd);

                JsonNode totals = Fixtures.totals(dataplane);
                assertThat(totals.get("received").asLong()).isEqualTo(CAPTURED_FRAMES);
                assertThat(totals.get("transmitted").asLong())
                        .isEqualTo(CAPTURED_FRAMES * 2 / 3)
                        .isEqualTo(counted);
            }
        }
    }

    @Test
    void aClientOutlivesItsServerAndAServerRefusesAClientWithFewerQueues() {
        Needs.that(Affinity.allowedCpus().size() > 1, "two CPUs");
        Path control = folder.resolve("control");
        try (Child first = testpmd("server", "txonly")) {
            Child.await("testpmd to start", () -> first.out().contains("RX-packets"));
            try (Child client = new Child(Fixtures.dataplane(
                    folder,
                    "--port=dpdk:net_memif0,role=client" + socket,
                    "--control=" + control,
                    "--idle=backoff",
                    "--cores=" + Fixtures.cores(1)))) {
                client.awaitLine("ready");
                first.process().descendants().forEach(ProcessHandle::destroyForcibly);
                Child.await("the loss", () -> client.err().contains("has lost its memif server"));

                try (Child wide = new Child(Fixtures.dataplane(
                        folder,
                        "--port=dpdk:net_memif0,role=server" + socket,
                        "--idle=backoff",
                        "--cores=" + Fixtures.cores(2)))) {
                    Child.await(
                            "the refusal",
                            () -> wide.err().contains("refuses a memif peer that has fewer than its 2 queues"));
                    wide.awaitLine("ready");
                    assertThat(Fixtures.totals(wide).get("received").asLong()).isZero();
                }
                assertThat(client.err()).doesNotContain("is back");

                long enough = received(control) + 100_000;
                try (Child _ = testpmd("server", "txonly")) {
                    Child.await("frames from the new server", () -> received(control) > enough);
                    Child.await("the return", () -> client.err().contains("is back"));
                    assertThat(client.err()).containsOnlyOnce("has lost").containsOnlyOnce("is back");
                    assertThat(Fixtures.totals(client).get("denied").asLong()).isZero();
                }
            }
        }
    }

    @Test
    void givesEachWorkerAQueueOfNetNullAndPinsNoOtherThread() {
        Needs.that(Affinity.allowedCpus().size() > 1, "two CPUs");
        try (Child dataplane = new Child(Fixtures.dataplane(
                folder, "--port=dpdk:net_null0,ring=512", "--cores=" + Fixtures.cores(2), "--eal=--iova-mode=va"))) {
            assertThat(dataplane.awaitLine("ready").err()).contains("net_null, 2 queues, RSS");

            String tasks = "proc/" + dataplane.process().pid() + "/task/";
            String allCpus = allowedCpus("proc/self");
            List<String> pinned = KernelFiles.HOST.names(tasks).stream()
                    .filter(task -> !List.of(allCpus, "").contains(allowedCpus(tasks + task)))
                    .map(task -> KernelFiles.HOST.text(tasks + task + "/comm"))
                    .filter(name -> !name.startsWith("eal-") && !name.startsWith("dpdk-"))
                    .toList();

            assertThat(pinned).hasSize(2).allMatch(name -> name.contains("work"));
            assertThat(Fixtures.totals(dataplane).get("received").asLong()).isPositive();
        }
    }

    @Test
    void filtersBetweenTwoLinuxStacksThroughAfPacket() {
        try (Netns client = new Netns();
                Netns wire = new Netns();
                Netns server = new Netns()) {
            client.veth("c0", wire, "left");
            server.veth("s0", wire, "right");
            Fixtures.address(client, "c0", server, "s0");
            FullSpeed fullSpeed = new FullSpeed(folder.resolve("jit.log"));
            Child dataplane = wire.start(fullSpeed.apply(Fixtures.dataplane(
                            folder,
                            "--port=dpdk:net_af_packet0,iface=left",
                            "--port=dpdk:net_af_packet1,iface=right",
                            "--cores=" + Fixtures.cores(2))))
                    .awaitLine("ready");
            fullSpeed.await();

            Fixtures.filters(client, server, 2);

            assertThat(Fixtures.totals(dataplane).get("denied").asLong()).isPositive();
        }
    }

    @Test
    void dropsAndCountsFramesForALinkThatIsDown() {
        try (Netns client = new Netns();
                Netns wire = new Netns();
                Netns server = new Netns()) {
            client.veth("c0", wire, "left");
            server.veth("s0", wire, "right");
            Fixtures.address(client, "c0", server, "s0");
            Child dataplane = wire.start(Fixtures.dataplane(
                            folder,
                            "--port=dpdk:net_af_packet0,iface=left",
                            "--port=dpdk:net_af_packet1,iface=right",
                            "--idle=backoff"))
                    .awaitLine("ready");
            Fixtures.pings(client, 100);

            server.sh("ip link set s0 down");
            Child.await("the loss", () -> dataplane.err().contains("iface=right has no link"));
            client.run("ping", "-c", 3, "-i", 0.01, "-W", 0.2, Fixtures.SERVER).expect(1);
            server.sh("ip link set s0 up");
            Fixtures.pings(client, 100);

            assertThat(Fixtures.totals(dataplane).at("/dropped/linkDown").asLong())
                    .isPositive();
        }
    }

    @Test
    void explainsAMissingServerInOneLine() {
        Result result = Child.run(Fixtures.dataplane(folder, "--port=dpdk:net_memif0,role=client" + socket));

        assertThat(result.expect(3).err().lines().toList().getLast()).contains("needs its server to be running");
        assertThat(result.out()).isEmpty();
    }

    private static String allowedCpus(String task) {
        return KernelFiles.HOST.labelled(task + "/status", "Cpus_allowed_list:").orElse("");
    }

    private static long received(Path control) {
        return Cli.run("ctl", "--control", control, "status", "--json")
                .expect(0)
                .json()
                .get("received")
                .asLong();
    }

    private Child testpmd(String role, String mode) {
        Needs.programs("dpdk-testpmd", "stdbuf", "timeout");
        String command = "timeout -s KILL 300 stdbuf -oL dpdk-testpmd --lcores=(0,1)@%d --no-huge -m 128 --no-pci"
                + " --no-shconf --no-telemetry --vdev=net_memif0,role=%s%s"
                + " -- --total-num-mbufs=4096 --forward-mode=%s --stats-period=1 --disable-link-check";
        return new Child(
                new ProcessBuilder(command.formatted(Affinity.allowedCpus().getFirst(), role, socket, mode)
                        .split(" ")));
    }

    private static long lastCount(Child testpmd) {
        Matcher counts = Pattern.compile("(?s).*RX-packets: (\\d+) ").matcher(testpmd.out());
        return counts.lookingAt() ? Long.parseLong(counts.group(1)) : 0;
    }

    /** UDP frames from 198.18.0.1 to 198.18.0.2. Every third goes to port 10, which no rule permits. */
    private Path capture() throws IOException {
        byte[] headers = HexFormat.of()
                .parseHex("020000000002020000000001" + "0800" + "4500002e0000000040110000c6120001c6120002" + "0009");
        ByteBuffer file = ByteBuffer.allocate(24 + CAPTURED_FRAMES * (16 + 60));
        file.putInt(0xa1b2c3d4).putInt(0x00020004).putLong(0).putInt(65_535).putInt(1);
        for (int frame = 0; frame < CAPTURED_FRAMES; frame++) {
            file.putLong(0).putInt(60).putInt(60).put(headers);
            file.putShort((short) (frame % 3 == 0 ? 10 : 9))
                    .putShort((short) 26)
                    .put(new byte[20]);
        }
        return Files.write(folder.resolve("in.pcap"), file.array());
    }
}
