package io.bitcuts.cli.connections;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.ports.capture.CaptureReader;
import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.packet.PacketParser;
import io.bitcuts.ports.packet.Parsed;
import io.bitcuts.rules.guard.ConnectionState;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Packet for packet, the state and the verdict are the kernel's. The property bitcuts.seeds asks for more files. */
class KernelTrackingTest {
    private static final int SEEDS = Integer.getInteger("bitcuts.seeds", 6);
    private static final int CONVERSATIONS = 200;
    private static final String PERMIT_ALL =
            "-A FORWARD -m conntrack --ctstate INVALID -j ACCEPT\n-A FORWARD -j ACCEPT\n";
    private static final String REPLIES_ONLY = """
            -A FORWARD -m conntrack --ctstate ESTABLISHED,RELATED -j ACCEPT
            -A FORWARD -m conntrack --ctstate NEW -j ACCEPT
            """;

    @TempDir
    static Path folder;

    private static KernelBridge kernel;

    @BeforeAll
    static void makeBridge() {
        kernel = new KernelBridge();
    }

    @AfterAll
    static void removeBridge() {
        CloseHelper.close(kernel);
    }

    @Test
    void agreesOnRandomConversationsUnderRandomFiles() throws IOException {
        Set<ConnectionState> seen = EnumSet.noneOf(ConnectionState.class);
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            boolean ipv6 = seed % 2 == 1;
            List<Deque<Sent>> conversations = IntStream.range(0, CONVERSATIONS)
                    .<Deque<Sent>>mapToObj(
                            number -> new ArrayDeque<>(new RandomConversation(random, ipv6, number).packets()))
                    .toList();
            Path rules = load(seed % 6 < 2 ? PERMIT_ALL : randomRules(random));
            List<Sent> packets = interleave(conversations, random);
            Map<Integer, ConnectionState> passed = kernel.forward(packets);
            assertAgrees(rules, packets, passed, "--format=" + (ipv6 ? "ip6tables" : "iptables"));
            seen.addAll(passed.values());
        }
        assertThat(seen).containsExactly(ConnectionState.values());
    }

    @Test
    void agreesOnWhatHasExpired() throws IOException, InterruptedException {
        Path rules = load(REPLIES_ONLY);
        List<String> timeouts = List.of("udp_timeout", "icmp_timeout", "tcp_timeout_syn_sent", "tcp_timeout_close");
        Hosts hosts = Hosts.of("198.18.0.1", "192.0.2.1", 1024, 80);
        Hosts reset = Hosts.of("198.18.0.1", "192.0.2.1", 1025, 80);
        Hosts open = Hosts.of("198.18.0.1", "192.0.2.1", 1026, 80);
        List<Sent> packets = new ArrayList<>();
        for (Hosts pair : List.of(reset, open)) {
            packets.add(new Sent(false, pair.tcp(0, Hosts.SYN, 99, 0)));
            packets.add(new Sent(true, pair.tcp(1, Hosts.SYN | Hosts.ACK, 199, 100)));
            packets.add(new Sent(false, pair.tcp(0, Hosts.ACK, 100, 200)));
        }
        Map<Integer, ConnectionState> passed = kernel.forward(packets);
        // Each of these is the last of its connection before the pause, so a slow machine changes nothing.
        List<Sent> brief = Stream.of(
                        hosts.udp(0, 9),
                        hosts.echo(0, false),
                        hosts.tcp(0, Hosts.SYN, 9, 0),
                        reset.tcp(0, Hosts.RST, 100, 0),
                        hosts.other(0, 253))
                .map(frame -> new Sent(false, frame))
                .toList();
        List<Sent> late = Stream.of(
                        hosts.echo(1, true),
                        hosts.error(1, hosts.udp(0, 9), 99),
                        hosts.udp(1, 9),
                        hosts.tcp(1, Hosts.SYN | Hosts.ACK, 0, 10),
                        reset.tcp(1, Hosts.RST, 200, 0),
                        open.tcp(1, Hosts.ACK, 200, 100),
                        hosts.other(1, 253))
                .map(frame -> new Sent(true, frame).at(1.1))
                .toList();
        try {
            timeouts.forEach(name -> kernel.setTimeout(name, 1));
            kernel.forward(brief).forEach((index, state) -> passed.put(packets.size() + index, state));
            packets.addAll(brief);
            Thread.sleep(1100);
            kernel.forward(late).forEach((index, state) -> passed.put(packets.size() + index, state));
            packets.addAll(late);
        } finally {
            timeouts.forEach(name -> kernel.setTimeout(name, 120));
        }
        assertThat(packets.size() - passed.size()).isEqualTo(4);
        assertAgrees(rules, packets, passed, "--connection-timeout=udp=1,icmp=1,tcp-syn-sent=1,tcp-close=1");
    }

    @Test
    void agreesOnRealCaptures() throws IOException {
        List<Path> captures;
        try (Stream<Path> files = Files.list(Needs.testData("captures"))) {
            captures = files.filter(file -> file.toString().contains(".pcap"))
                    .sorted()
                    .toList();
        }
        int compared = 0;
        for (Path capture : captures) {
            for (boolean ipv6 : List.of(false, true)) {
                List<Sent> packets = bridgeable(capture, ipv6);
                if (!packets.isEmpty()) {
                    Path rules = load(PERMIT_ALL);
                    assertAgrees(
                            rules, packets, kernel.forward(packets), "--format=" + (ipv6 ? "ip6tables" : "iptables"));
                    compared += packets.size();
                }
            }
        }
        assertThat(compared).isPositive();
    }

    /** The untagged packets of one IP version that fit a link, each with its fragments. Time stands still. */
    private static List<Sent> bridgeable(Path capture, boolean ipv6) {
        List<Sent> packets = new ArrayList<>();
        PacketParser parser = new PacketParser();
        try (CaptureReader reader = CaptureReader.open(capture)) {
            for (CapturedPacket packet = reader.next(); packet != null; packet = reader.next()) {
                byte[] frame = packet.bytes();
                if (frame.length <= 1514
                        && parser.parse(frame) instanceof Parsed.Keyed keyed
                        && ByteBuffer.wrap(frame).getChar(12) == (ipv6 ? 0x86DD : 0x0800)) {
                    if (!keyed.space().isLaterFragment()) {
                        packets.add(new Sent(false, new ArrayList<>(), 0));
                    }
                    packets.getLast().frames().add(frame);
                }
            }
        }
        return packets;
    }

    private static Path load(String rules) throws IOException {
        Path file = Files.writeString(folder.resolve("rules"), "*filter\n:FORWARD DROP [0:0]\n" + rules + "COMMIT\n");
        kernel.load(file);
        return file;
    }

    private static String randomRules(Random random) {
        StringBuilder rules = new StringBuilder();
        for (int count = 6 + random.nextInt(8); count > 0; count--) {
            int service = RandomConversation.SERVICES[random.nextInt(RandomConversation.SERVICES.length)];
            List<String> matches = List.of(
                    "",
                    "",
                    "-p tcp --syn",
                    "-p tcp ! --syn",
                    "-p udp",
                    "-p tcp --dport " + service,
                    "-p tcp --sport " + service);
            List<ConnectionState> states = Arrays.asList(ConnectionState.values());
            Collections.shuffle(states, random);
            rules.append("-A FORWARD %s %s --%sstate %s -j %s\n"
                    .formatted(
                            matches.get(random.nextInt(matches.size())),
                            count % 2 == 0 ? "-m state" : random.nextInt(4) == 0 ? "-m conntrack !" : "-m conntrack",
                            count % 2 == 0 ? "" : "ct",
                            states.stream()
                                    .limit(1 + random.nextInt(3))
                                    .map(Enum::name)
                                    .collect(Collectors.joining(",")),
                            random.nextInt(4) == 0 ? "DROP" : "ACCEPT"));
        }
        return rules.toString();
    }

    /** Mixes a few conversations at a time, so that each is over long before anything of it could expire. */
    private static List<Sent> interleave(List<Deque<Sent>> conversations, Random random) {
        List<Deque<Sent>> left = new ArrayList<>(conversations);
        List<Sent> packets = new ArrayList<>();
        while (!left.isEmpty()) {
            int index = random.nextInt(Math.min(4, left.size()));
            if (left.get(index).isEmpty()) {
                left.remove(index);
            } else {
                packets.add(left.get(index).removeFirst());
            }
        }
        return packets;
    }

    private static void assertAgrees(Path rules, List<Sent> packets, Map<Integer, ConnectionState> passed, String flag)
            throws IOException {
        Path capture = Sent.capture(folder.resolve("frames.pcap"), packets);
        Iterator<JsonNode> ours = Cli.run(
                        "classify",
                        rules,
                        capture,
                        flag,
                        "--chain=FORWARD",
                        "--inside",
                        RandomConversation.INSIDE,
                        "--explain",
                        "--json")
                .expect(0)
                .json()
                .get("verdicts")
                .iterator();
        Map<String, String> disagreements = new HashMap<>();
        Map<String, String> histories = new HashMap<>();
        for (int index = 0; index < packets.size(); index++) {
            for (byte[] frame : packets.get(index).frames()) {
                JsonNode verdict = ours.next();
                String state = verdict.get("action").asText().equals("permit")
                        ? verdict.get("state").asText()
                        : "denied";
                String header = verdict.get("header").asText();
                String ends = Stream.of(header.split(" "))
                        .filter(word -> word.matches(".*[.:].*"))
                        .sorted()
                        .toList()
                        .toString();
                String history = histories.merge(
                        ends, header + " " + Hosts.tcpNumbers(frame) + " " + state + "\n", String::concat);
                String kernels = passed.containsKey(index) ? passed.get(index).name() : "denied";
                if (!state.equals(kernels)) {
                    disagreements.putIfAbsent(ends, history + "where the kernel has " + kernels + "\n");
                }
            }
        }
        assertThat(disagreements.values().stream().sorted(Comparator.comparingInt(String::length)))
                .as("conversations under%n%s", Files.readString(rules))
                .isEmpty();
    }
}
