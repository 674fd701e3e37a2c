package io.bitcuts.cli.connections;

import static io.bitcuts.cli.connections.Hosts.ACK;
import static io.bitcuts.cli.connections.Hosts.RST;
import static io.bitcuts.cli.connections.Hosts.SYN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.dataplane.connections.ConnectionPage;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.packet.SampleFrames;
import io.bitcuts.rules.header.Transport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the tracker promises beyond the kernel's states. */
class TrackerTest {
    private static final String WEB = "permit tcp any any eq 80\npermit udp any any eq 80\n";
    private static final String ALL = "permit ip any any\npermit ipv6 any any\n";

    private static Hosts hosts(int number) {
        return Hosts.of(
                "198.18." + (number >> 8 & 0xFF) + "." + (number & 0xFF), "192.0.2.1", 1024 + (number >> 16), 80);
    }

    /** A tag keeps the single frames off the short cuts. */
    @Test
    void aBurstGetsTheVerdictsOfItsFramesOneByOne() {
        String rules = "deny udp any any eq 22\ndeny tcp any any eq 53\ndeny tcp any eq 80 any\n" + ALL;
        Firewall singly = new Firewall(rules, Firewall.stateful(1000), 1);
        Firewall inBursts = new Firewall(rules, Firewall.stateful(1000), 1);
        singly.nowNs += TimeUnit.HOURS.toNanos(1);
        inBursts.nowNs = singly.nowNs;
        Random random = new Random(1);
        List<byte[]> frames = IntStream.range(0, 600)
                .mapToObj(number -> new RandomConversation(random, number > 500, number).packets())
                .flatMap(List::stream)
                .flatMap(packet -> packet.frames().stream())
                .toList();
        Set<String> seen = new HashSet<>();
        for (int start = 0, end; start < frames.size(); start = end) {
            end = Math.min(frames.size(), start + 1 + random.nextInt(FrameBurst.CAPACITY));
            List<String> expected = frames.subList(start, end).stream()
                    .map(frame -> singly.send(0, tagged(frame, 1)))
                    .toList();
            assertThat(inBursts.send(0, 0, frames.subList(start, end))).isEqualTo(expected);
            seen.addAll(expected);
        }
        assertThat(seen).contains("permit", "deny", "invalid");
        assertThat(timeouts(inBursts)).isEqualTo(timeouts(singly));
    }

    private static Map<String, Integer> timeouts(Firewall firewall) {
        // The two listings are a moment apart, so they are read against one connection that both have.
        List<ConnectionPage.Row> rows = firewall.connections.page(0).connections();
        double longest = rows.stream()
                .mapToDouble(ConnectionPage.Row::expiresInSeconds)
                .max()
                .orElseThrow();
        return rows.stream()
                .collect(Collectors.toMap(
                        row -> List.of(
                                        row.source(),
                                        row.sourcePort(),
                                        row.destination(),
                                        row.destinationPort(),
                                        row.protocol(),
                                        row.state())
                                .toString(),
                        row -> (int) Math.round(longest - row.expiresInSeconds())));
    }

    @Test
    void aFloodEvictsNoEstablishedConnection() {
        Firewall firewall = new Firewall(WEB, Firewall.stateful(100), 1);
        IntStream.range(0, 90).forEach(number -> firewall.shakeHands(hosts(number)));
        for (int number = 1000; number < 3000; number++) {
            firewall.send(0, hosts(number).tcp(0, SYN, 0, 0));
        }
        assertThat(firewall.connections.counts().evicted()).isGreaterThan(1980);
        IntStream.range(90, 99).forEach(number -> firewall.shakeHands(hosts(number)));
        firewall.send(0, hosts(99).udp(0, 1));
        firewall.send(1, hosts(99).udp(1, 1));
        long refused = firewall.connections.counts().refused();

        assertThat(firewall.send(0, hosts(100).tcp(0, SYN, 0, 0))).isEqualTo("connectionsFull");
        assertThat(firewall.connections.counts().refused()).isEqualTo(refused + 1);
        assertThat(firewall.connections.page(0).connections())
                .hasSize(100)
                .allMatch(row -> row.state().equals(row.protocol() == Transport.TCP ? "ESTABLISHED" : "REPLIED"));

        firewall.nowNs += TimeUnit.SECONDS.toNanos(31);
        firewall.shakeHands(hosts(100));
        assertThat(firewall.connections.counts().expired()).isEqualTo(1);
    }

    @Test
    void aForgedResetEndsNothing() {
        Firewall firewall = new Firewall(WEB, Firewall.stateful(10), 1);
        firewall.shakeHands(hosts(1));
        assertThat(firewall.send(0, hosts(1).tcp(0, RST, 100_000, 0))).isEqualTo("invalid");
        assertThat(firewall.send(0, hosts(1).tcp(0, RST, 99, 0))).isEqualTo("invalid");
        assertThat(firewall.send(0, hosts(1).tcp(0, RST, 101, 0))).isEqualTo("permit");
        assertThat(firewall.connections.page(0).connections().getFirst().state())
                .isEqualTo("ESTABLISHED");
        assertThat(firewall.send(0, hosts(1).tcp(0, RST, 100, 0))).isEqualTo("permit");
        assertThat(firewall.connections.page(0).connections().getFirst().state())
                .isEqualTo("CLOSE");
    }

    @Test
    void aChangeThatDeniesTheFirstPacketEndsAConnectionForGood() {
        Firewall firewall = new Firewall(WEB, Firewall.stateful(10), 1);
        firewall.shakeHands(hosts(1));
        firewall.shakeHands(hosts(2));
        firewall.send(0, hosts(1).udp(0, 1));
        firewall.change("deny ip host 198.18.0.1 any\ndeny ip any any dscp 0\n" + WEB);
        firewall.change(WEB);

        assertThat(firewall.connections.counts().ended()).isEqualTo(2);
        assertThat(firewall.send(1, hosts(2).tcp(1, ACK, 200, 100))).isEqualTo("permit");
        assertThat(List.of(
                        firewall.send(1, hosts(1).tcp(1, ACK, 200, 100)),
                        firewall.send(0, hosts(1).tcp(0, ACK, 100, 200)),
                        firewall.send(1, hosts(1).error(1, hosts(1).udp(0, 1), 28)),
                        firewall.send(1, hosts(1).udp(1, 1))))
                .containsOnly("connectionEnded");
        firewall.shakeHands(hosts(1));
    }

    @Test
    void aConnectionBelongsToItsPairOfPortsAndItsVlan() {
        Firewall firewall = new Firewall(WEB, Firewall.stateful(10), 1);
        Hosts outward = Hosts.of("192.0.2.1", "198.18.0.1", 1024, 53);
        byte[] reply = outward.udp(1, 1);
        firewall.send(1, tagged(outward.udp(0, 1), 7));
        assertThat(List.of(
                        firewall.send(0, reply),
                        firewall.send(0, tagged(reply, 8)),
                        firewall.send(0, tagged(tagged(reply, 7), 7)),
                        firewall.send(2, tagged(reply, 7))))
                .containsOnly("deny");
        assertThat(firewall.send(0, tagged(reply, 0xE000 | 7))).isEqualTo("permit");
        firewall.send(1, outward.udp(0, 1));
        assertThat(firewall.send(0, tagged(reply, 0xE000)))
                .as("a tag with only a priority")
                .isEqualTo("permit");
    }

    private static byte[] tagged(byte[] frame, int tag) {
        return SampleFrames.withChar(SampleFrames.tagged(frame, 0x8100), Hosts.ETHERNET_BYTES, tag);
    }

    @ParameterizedTest
    @CsvSource({"198.18.0.1, 192.0.2.1", "2001:db8:2::1, 2001:db8:1::1"})
    void laterFragmentsFollowTheirFirst(String client, String server) {
        String web = "permit tcp 0.0.0.0/0 0.0.0.0/0 eq 80\npermit tcp ::/0 ::/0 eq 80\n";
        Firewall firewall = new Firewall(web, Firewall.stateful(10), 1);
        Hosts hosts = Hosts.of(client, server, 1024, 80);
        firewall.shakeHands(hosts);
        List<byte[]> data = hosts.fragments(hosts.tcp(0, ACK, 100, 200, 8192, new byte[0], 150), 7, 64);

        assertThat(firewall.send(0, data.get(1))).isEqualTo("unknownFragment");
        assertThat(firewall.send(0, 0, data)).containsExactly("permit", "permit", "permit");
        assertThat(firewall.send(1, hosts.tcp(1, ACK, 200, 250))).isEqualTo("permit");
        assertThat(firewall.send(1, hosts.tcp(1, ACK, 200, 251))).isEqualTo("invalid");
        assertThat(firewall.send(0, 0, hosts.fragments(hosts.udp(0, 100), 8, 64)))
                .containsExactly("deny", "deny");
        firewall.change("deny ip any any fragments\ndeny ipv6 any any fragments\n" + web);
        assertThat(firewall.send(0, 0, data)).containsExactly("permit", "deny", "deny");
    }

    @Test
    void twoWorkersShareConnectionsWhileBothFloodTheTable() throws Exception {
        Firewall firewall = new Firewall(WEB, Firewall.stateful(256), 2);
        IntStream.range(0, 16).forEach(number -> firewall.shakeHands(hosts(number)));
        List<Callable<Set<String>>> workers = Stream.of(0, 1)
                .<Callable<Set<String>>>map(side -> () -> {
                    List<byte[]> known = IntStream.range(0, 16)
                            .mapToObj(number -> hosts(number).tcp(side, ACK, 100 + 100 * side, 200 - 100 * side))
                            .toList();
                    Set<String> verdicts = new HashSet<>();
                    for (int round = 0; round < 1000; round++) {
                        verdicts.addAll(firewall.send(side, side, known));
                        int first = 100 + round * 8;
                        firewall.send(
                                side,
                                0,
                                IntStream.range(first, first + 16)
                                        .mapToObj(number -> hosts(number).udp(0, 0))
                                        .toList());
                    }
                    return verdicts;
                })
                .toList();
        try (ExecutorService threads = Executors.newFixedThreadPool(2)) {
            for (Future<Set<String>> verdicts : threads.invokeAll(workers)) {
                assertThat(verdicts.get()).containsExactly("permit");
            }
        }
        List<ConnectionPage.Row> rows = firewall.connections.page(0).connections();
        assertThat(rows.stream().map(row -> row.protocol() + row.source()))
                .hasSize(256)
                .doesNotHaveDuplicates();
        assertThat(rows).filteredOn(row -> row.state().equals("ESTABLISHED")).hasSize(16);
    }

    @Test
    void connectionsPassToATableOfAnotherSize(@TempDir Path folder) throws IOException {
        Firewall old = new Firewall(ALL, Firewall.stateful(100), 1);
        Hosts ipv6 = Hosts.of("2001:db8:2::1", "2001:db8:1::1", 1024, 80);
        IntStream.range(0, 20).forEach(number -> old.send(0, hosts(number).udp(0, 1)));
        old.shakeHands(ipv6);
        old.shakeHands(hosts(1));
        Path file = folder.resolve("connections");
        old.connections.save(file);

        Firewall next = new Firewall("deny ip any any\n", Firewall.stateful(5), 2);
        assertThat(next.connections.restore(file)).isZero();
        for (Hosts hosts : List.of(ipv6, hosts(1))) {
            assertThat(next.send(0, hosts.tcp(0, ACK, 100, 200))).isEqualTo("permit");
            assertThat(next.send(0, hosts.tcp(0, ACK, 100, 201))).isEqualTo("invalid");
        }
        Files.write(file, new byte[1], StandardOpenOption.APPEND);
        assertThatThrownBy(() -> next.connections.restore(file)).hasMessageContaining("cut short");
    }

    @Test
    void noFrameThatHasAKeyUpsetsTheTracker() {
        Firewall firewall = new Firewall(ALL, Firewall.stateful(16), 1);
        Random random = new Random(2);
        List<byte[]> frames = new ArrayList<>(SampleFrames.oddities(random));
        Hosts hosts = Hosts.of("2001:db8:2::1", "2001:db8:1::1", 1024, 80);
        List.copyOf(frames).stream().filter(frame -> frame.length > 14).forEach(frame -> {
            frames.add(hosts.error(1, frame, random.nextInt(90)));
            frames.add(hosts(1).error(1, frame, random.nextInt(60)));
        });
        assertThat(frames.stream().map(frame -> firewall.send(0, frame)).collect(Collectors.toSet()))
                .containsExactlyInAnyOrder("permit", "deny", "invalid", "unknownFragment");
    }
}
