package io.bitcuts.cli.packets;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Needs;
import io.bitcuts.ports.capture.CaptureReader;
import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.capture.PcapWriter;
import io.bitcuts.ports.packet.PacketParser;
import io.bitcuts.ports.packet.Parsed;
import io.bitcuts.ports.packet.Reason;
import io.bitcuts.ports.packet.SampleFrames;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Space;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The capture reader and the parser find in each packet what tshark finds. */
class TsharkAgreementTest {
    private static final List<String> FIELDS = List.of(("frame.protocols frame.time_epoch ip.src ip.dst ip.proto "
                    + "ip.frag_offset ipv6.src ipv6.dst ipv6.nxt ipv6.hopopts.nxt ipv6.routing.nxt ipv6.dstopts.nxt "
                    + "ipv6.fraghdr.nxt ipv6.fraghdr.offset tcp.srcport tcp.dstport tcp.flags udp.srcport udp.dstport "
                    + "icmp.type icmp.code icmpv6.type icmpv6.code")
            .split(" "));
    private static final List<String> LINK_LAYERS =
            List.of("eth", "ethertype", "vlan", "ieee8021ad", "raw", "sll", "null");
    private static final List<String> LINK_CONTROL =
            List.of("stp slow lldp eapol mrp-mvrp cfm isis esis pagp udld cdp vtp dtp".split(" "));
    /** What follows the addresses: link control, and then frames that only resemble it. */
    private static final List<String> NOT_IP_HEADERS =
            List.of(("0026424203 880901 88cc 888e 88f5 8902 8100000188cc 0026fefe0383 0026fefe0382 8870fefe0383"
                            + " 0026aaaa0300000c0104 0026aaaa0300000c010b 0026aaaa0300000c0111 0026aaaa0300000c2000 0026aaaa0300000c2003 0026aaaa0300000c2004"
                            + " 0026aaaa030000000800 0026aaaa0300000c0800 0026fefe03cc 0026060603 8847")
                    .split(" "));

    private static final Map<Integer, String> EXTENSIONS =
            Map.of(0, "hopopts", 43, "routing", 44, "fraghdr", 60, "dstopts");

    static List<Path> captures() throws IOException {
        try (Stream<Path> files = Files.list(Needs.testData("captures"))) {
            return files.filter(file -> file.toString().contains(".pcap"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("captures")
    void onOutsideCaptures(Path capture) {
        compare(capture);
    }

    @Test
    void onOurOwnCaptureWhichTcpdumpOpensToo(@TempDir Path folder) {
        Needs.programs("tcpdump");
        List<byte[]> frames = new ArrayList<>();
        for (long transport : new long[] {Transport.of(40_000, 443, 6, 0x18), Transport.of(40_000, 9, 17, 0)}) {
            byte[] ipv4 = SampleFrames.plain(Key.ipv4(0xC0000201, 0xC6336402, transport));
            byte[] ipv6 = SampleFrames.plain(Key.ipv6(0x20010DB8L << 32, 1, 0x20010DB8L << 32, 2, transport));
            frames.addAll(List.of(SampleFrames.withOptions(ipv4, 10), SampleFrames.withExtension(ipv6, 60)));
            for (byte[] frame : List.of(ipv4, ipv6)) {
                frames.add(SampleFrames.tagged(SampleFrames.tagged(frame, 0x8100), 0x88A8));
                frames.addAll(List.of(SampleFrames.fragment(frame, 0, true), SampleFrames.fragment(frame, 3, false)));
            }
        }
        NOT_IP_HEADERS.forEach(
                header -> frames.add(Arrays.copyOf(HexFormat.of().parseHex("0180c2000000020000000001" + header), 60)));
        Path capture = folder.resolve("own.pcap");
        try (PcapWriter writer = new PcapWriter(capture)) {
            frames.forEach(frame -> writer.write(new CapturedPacket(1_234_567_890_123L, frame, frame.length)));
        }
        compare(capture);
        String listing = Child.run(new ProcessBuilder("tcpdump", "-nqr", "-").redirectInput(capture.toFile()))
                .expect(0)
                .out();
        assertThat(listing.lines().filter(line -> line.matches("[0-9:.]{15} .*")))
                .hasSameSizeAs(frames);
    }

    private static void compare(Path capture) {
        Needs.programs("tshark");
        List<String> command =
                new ArrayList<>(List.of("tshark", "-n", "-r", capture.toString(), "-Tfields", "-Eoccurrence=f"));
        command.addAll(List.of("-oip.defragment:FALSE", "-oipv6.defragment:FALSE"));
        FIELDS.forEach(field -> command.add("-e" + field));
        PacketParser parser = new PacketParser();
        try (CaptureReader reader = CaptureReader.open(capture)) {
            for (String line :
                    Child.run(command.toArray()).expect(0).out().lines().toList()) {
                Row row = new Row(line.split("\t", -1));
                CapturedPacket packet = reader.next();
                assertThat(BigDecimal.valueOf(packet.timestampNs(), 9))
                        .isEqualByComparingTo(row.text("frame.time_epoch"));
                assertThat(parser.parse(packet)).as(line).isEqualTo(row.parsed());
            }
            assertThat(reader.next()).isNull();
        }
    }

    /** What tshark says of one packet. Each field is its first occurrence, which is outside any tunnel. */
    private record Row(String[] values) {
        Parsed parsed() {
            String network = Arrays.stream(text("frame.protocols").split(":"))
                    .filter(layer -> !LINK_LAYERS.contains(layer))
                    .findFirst()
                    .orElse("");
            return switch (network) {
                case "ip" -> keyed(Family.IPV4, "ip", number("ip.proto"), number("ip.frag_offset"));
                case "ipv6" -> keyed(Family.IPV6, "ipv6", upperProtocol(), number("ipv6.fraghdr.offset"));
                case "arp" -> new Parsed.Keyless(Reason.ARP);
                default ->
                    new Parsed.Keyless(
                            Arrays.stream(text("frame.protocols").split(":")).anyMatch(LINK_CONTROL::contains)
                                    ? Reason.LINK_CONTROL
                                    : Reason.NOT_IP);
            };
        }

        private int upperProtocol() {
            int next = number("ipv6.nxt");
            for (int step = 0; step < EXTENSIONS.size() && EXTENSIONS.containsKey(next); step++) {
                next = number("ipv6." + EXTENSIONS.get(next) + ".nxt");
            }
            return next;
        }

        private Parsed keyed(Family family, String layer, int protocol, int fragmentOffset) {
            ByteBuffer words = ByteBuffer.allocate(family.words() * Long.BYTES)
                    .put(InetAddress.ofLiteral(text(layer + ".src")).getAddress())
                    .put(InetAddress.ofLiteral(text(layer + ".dst")).getAddress())
                    .putLong(fragmentOffset == 0 ? transport(protocol) : Transport.of(0, 0, protocol, 0));
            Space space = fragmentOffset == 0 ? Space.whole(family) : Space.laterFragments(family);
            return new Parsed.Keyed(space, Key.ofWords(family, word -> words.getLong(word * Long.BYTES)), false);
        }

        private long transport(int protocol) {
            return switch (protocol) {
                case 6 -> Transport.of(number("tcp.srcport"), number("tcp.dstport"), 6, number("tcp.flags") & 0xFF);
                case 17 -> Transport.of(number("udp.srcport"), number("udp.dstport"), 17, 0);
                case 1 -> Transport.of(0, 0, 1, number("icmp.type") << 8 | number("icmp.code"));
                case 58 -> Transport.of(0, 0, 58, number("icmpv6.type") << 8 | number("icmpv6.code"));
                default -> Transport.of(0, 0, protocol, 0);
            };
        }

        String text(String field) {
            return values[FIELDS.indexOf(field)];
        }

        private int number(String field) {
            return text(field).isEmpty() ? 0 : Integer.decode(text(field));
        }
    }
}
