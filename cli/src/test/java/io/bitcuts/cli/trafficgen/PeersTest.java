package io.bitcuts.cli.trafficgen;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.shim.Affinity;
import io.bitcuts.shim.ShimLibrary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The generator's frames and counts, as other people's programs see them. */
class PeersTest {
    private static final List<String> CHECKED = List.of("ip", "tcp", "udp", "dccp", "sctp", "icmp", "icmpv6", "igmp");

    @TempDir
    Path folder;

    private Path permitAll() throws IOException {
        return Files.writeString(folder.resolve("all.rules"), "@0.0.0.0/0 0.0.0.0/0 0 : 65535 0 : 65535 0x00/0x00\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--size=64", "--size=1517 --vlan=7"})
    void tsharkFindsEveryChecksumGood(String flags) throws IOException {
        Needs.programs("tshark");
        List<String> trace = new ArrayList<>();
        for (String transport : List.of("50001 50002 6 flags=syn", "50001 50002 17", "1 2 33", "1 2 132", "1 2 136")) {
            trace.add("192.0.2.1 198.51.100.1 " + transport);
            trace.add("2001:db8::1 2001:db8::2 " + transport);
        }
        trace.addAll(List.of(
                "192.0.2.1 198.51.100.1 0 0 1 icmp=8/0",
                "192.0.2.1 198.51.100.1 0 0 2",
                "2001:db8::1 2001:db8::2 0 0 58 icmp=128/0"));
        int frames = 40 * trace.size();
        Path capture = folder.resolve("sent.pcap");
        List<Object> words = new ArrayList<>(List.of("trafficgen", "--port=pcap:out=" + capture, "--drain=1ms"));
        words.addAll(List.of("--rules", permitAll(), "--traffic", Files.write(folder.resolve("trace"), trace)));
        words.addAll(List.of(("--count=" + frames + " " + flags).split(" ")));
        Cli.run(words.toArray()).expect(0);

        List<Object> tshark = new ArrayList<>(List.of("tshark", "-n", "-r", capture, "-T", "fields"));
        for (String protocol : List.of("ip", "tcp", "udp", "udplite", "dccp")) {
            tshark.addAll(List.of("-o", protocol + ".check_checksum:TRUE"));
        }
        tshark.addAll(List.of("-o", "sctp.checksum:CRC-32C", "-e", "ipv6.version"));
        CHECKED.forEach(protocol -> tshark.addAll(List.of("-e", protocol + ".checksum.status")));
        // Status 1 is good. Each frame has one for its transport header, and one for IPv4 or else IPv6's version.
        assertThat(Child.run(tshark.toArray()).expect(0).out().lines().map(line -> line.replace("\t", "")))
                .hasSize(frames)
                .containsOnly("11", "61");
    }

    @Test
    void testpmdCountsTheSameFramesAndBytes() throws IOException {
        Needs.that(ShimLibrary.DPDK.lack().isEmpty(), "the shim's DPDK back end");
        Needs.programs("dpdk-testpmd", "stdbuf", "timeout");
        String socket = ",socket=bitcuts-test-" + UUID.randomUUID();
        String command = "timeout -s KILL 300 stdbuf -oL dpdk-testpmd --lcores=(0,1)@%d --no-huge -m 128 --no-pci"
                + " --no-shconf --no-telemetry --vdev=net_memif0,role=server%s -- --total-num-mbufs=4096"
                + " --forward-mode=macswap --stats-period=1 --disable-link-check";
        try (Child testpmd = new Child(new ProcessBuilder(
                command.formatted(Affinity.allowedCpus().getLast(), socket).split(" ")))) {
            Child.await("testpmd to start", () -> testpmd.out().contains("RX-packets"));
            // testpmd prints once a second, and zeroes its counts when its peer leaves. A generator that expects
            // nothing back stays for the whole drain, so the rules deny all and the returned frames are leaks.
            Path denyAll = Files.writeString(folder.resolve("deny-all"), "deny udp any any\n");
            // Fewer frames than memif's ring holds.
            try (Child generator = Cli.start(
                    "trafficgen",
                    "--port=dpdk:net_memif0,role=client" + socket,
                    "--rules=" + denyAll,
                    "--size=imix",
                    "--count=900",
                    "--rate=600pps",
                    "--drain=5s",
                    "--json")) {
                JsonNode result = generator.finish().expect(1).json();
                Child.await("testpmd's count", () -> last(testpmd, "TX-packets") >= 900);

                assertThat(result.get("sent").asLong()).isEqualTo(last(testpmd, "RX-packets"));
                assertThat(result.get("received").asLong()).isEqualTo(last(testpmd, "TX-packets"));
                assertThat(result.get("sentBytes").asLong()).isEqualTo(last(testpmd, "RX-bytes") + 4 * 900);
                assertThat(result.get("receivedBytes").asLong()).isEqualTo(last(testpmd, "TX-bytes") + 4 * 900);
            }
        }
    }

    private static long last(Child testpmd, String counter) {
        return Pattern.compile(counter + ": +(\\d+)\\s")
                .matcher(testpmd.out())
                .results()
                .mapToLong(match -> Long.parseLong(match.group(1)))
                .max()
                .orElse(0);
    }
}
