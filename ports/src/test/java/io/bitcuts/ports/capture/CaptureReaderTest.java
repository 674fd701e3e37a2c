package io.bitcuts.ports.capture;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.ports.packet.PacketParser;
import io.bitcuts.ports.packet.Parsed;
import io.bitcuts.ports.packet.SampleFrames;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

public class CaptureReaderTest {
    private static final long UDP = Transport.of(1, 2, Transport.UDP, 0);
    private static final byte[] FRAME = SampleFrames.plain(Key.ipv4(3, 4, UDP));
    private static final byte[] FRAME_6 = SampleFrames.plain(Key.ipv6(3, 4, 5, 6, UDP));

    /** For Jazzer: any bytes give packets or a one-line refusal. */
    public static void fuzzerTestOneInput(byte[] data) {
        try {
            for (CapturedPacket packet : read(data)) {
                assertThat(packet.wireBytes()).isGreaterThanOrEqualTo(packet.bytes().length);
            }
        } catch (InputException refusal) {
            assertThat(refusal.getMessage()).startsWith("test: ").doesNotContain("\n");
        }
    }

    @Test
    void readsPcapInBothByteOrdersAndGzipped() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write(pcap(BIG_ENDIAN, 1, FRAME));
        }
        for (byte[] file : List.of(pcap(BIG_ENDIAN, 1, FRAME), pcap(LITTLE_ENDIAN, 1, FRAME), packed.toByteArray())) {
            assertThat(read(file))
                    .usingRecursiveFieldByFieldElementComparator()
                    .containsExactly(new CapturedPacket(7_000_009_000L, FRAME, 60));
        }
    }

    @Test
    void readsEveryPacketBlockOfEverySection() {
        List<CapturedPacket> packets = read(join(pcapng(BIG_ENDIAN), pcapng(LITTLE_ENDIAN)));
        assertThat(packets).extracting(CapturedPacket::bytes).hasSize(6).containsOnly(FRAME);
        assertThat(packets).extracting(CapturedPacket::timestampNs).startsWith(1_500_000_000L, 0L, 1_536_000L);
        assertThat(packets).extracting(CapturedPacket::wireBytes).startsWith(100, 60, 60);
    }

    @ParameterizedTest
    @CsvSource({
        "101,'',4",
        "101,'',6",
        "228,'',4",
        "229,'',6",
        "0,02000000,4",
        "0,1e000000,6",
        "108,00000018,6",
        "113,00000001000602000000000100000800,4",
        "276,86dd000000000002000100060200000000010000,6"
    })
    void otherLinksGiveTheSameKey(int link, String header, int version) {
        byte[] frame = version == 4 ? FRAME : FRAME_6;
        byte[] data = join(HexFormat.of().parseHex(header), Arrays.copyOfRange(frame, 14, frame.length));
        PacketParser parser = new PacketParser();
        assertThat(parser.parse(read(pcap(LITTLE_ENDIAN, link, data)).getFirst()))
                .isInstanceOf(Parsed.Keyed.class)
                .isEqualTo(parser.parse(frame));
    }

    @Test
    void namesWhatIsWrong(@TempDir Path folder) {
        byte[] good = pcap(BIG_ENDIAN, 1, FRAME);
        assertThatThrownBy(() -> read(new byte[0])).hasMessage("test: the file is empty");
        assertThatThrownBy(() -> read("\n\r\r\n@10.0.0.0/8".getBytes())).hasMessageContaining("not a pcap");
        assertThatThrownBy(() -> read(pcap(BIG_ENDIAN, 105, FRAME))).hasMessageContaining("link type 105");
        assertThatThrownBy(() -> read(join(good, new byte[3])))
                .hasMessage("test: after packet 1: the capture is cut short");
        assertThatThrownBy(() -> read(SampleFrames.withChar(good, 32, 0xFFFF))).hasMessageContaining("over the limit");
        assertThatThrownBy(() -> read(SampleFrames.withChar(good, 4, 3))).hasMessageContaining("version 3");
        assertThatThrownBy(() -> CaptureReader.open(folder.resolve("none"))).hasMessageEndingWith("none: no such file");
        assertThatThrownBy(() -> CaptureReader.open(folder)).hasMessageEndingWith("it is a directory");
    }

    @Test
    void readsWhatTheWriterWrote(@TempDir Path folder) {
        Path file = folder.resolve("out.pcap");
        CapturedPacket packet = new CapturedPacket(1_700_000_000_123_456_789L, FRAME, 1500);
        try (PcapWriter writer = new PcapWriter(file)) {
            for (int count = 0; count < 10_000; count++) {
                writer.write(packet);
            }
        }
        List<CapturedPacket> packets = drain(CaptureReader.open(file));
        assertThat(packets).hasSize(10_000).last().usingRecursiveComparison().isEqualTo(packet);
    }

    @Test
    void survivesEveryCutAndRandomDamage() {
        Random random = new Random(1);
        for (byte[] seed : List.of(pcap(LITTLE_ENDIAN, 113, FRAME), pcapng(LITTLE_ENDIAN), pcapng(BIG_ENDIAN))) {
            for (int length = 0; length < seed.length; length++) {
                fuzzerTestOneInput(Arrays.copyOf(seed, length));
            }
            for (int round = 0; round < 5_000; round++) {
                byte[] damaged = seed.clone();
                for (int change = 0; change <= round % 3; change++) {
                    damaged[random.nextInt(seed.length)] =
                            (byte) (random.nextBoolean() ? random.nextInt() : random.nextInt(8));
                }
                fuzzerTestOneInput(damaged);
            }
        }
    }

    private static List<CapturedPacket> read(byte[] file) {
        return drain(CaptureReader.of(new ByteArrayInputStream(file), "test"));
    }

    private static List<CapturedPacket> drain(CaptureReader reader) {
        List<CapturedPacket> packets = new ArrayList<>();
        try (reader) {
            for (CapturedPacket packet = reader.next(); packet != null; packet = reader.next()) {
                packets.add(packet);
            }
        }
        return packets;
    }

    private static byte[] pcap(ByteOrder order, int link, byte[] data) {
        return bytes(order, file -> {
            file.putInt(0xA1B2C3D4)
                    .putChar((char) 2)
                    .putChar((char) 4)
                    .putLong(0)
                    .putInt(65535)
                    .putInt(link);
            file.putInt(7).putInt(9).putInt(data.length).putInt(data.length).put(data);
        });
    }

    /** Interface 0 counts microseconds, and interface 1 counts 1,024 ticks to the second. */
    private static byte[] pcapng(ByteOrder order) {
        return join(
                block(
                        order,
                        0x0A0D0D0A,
                        body -> body.putInt(0x1A2B3C4D)
                                .putChar((char) 1)
                                .putChar('\0')
                                .putLong(-1)),
                block(order, 1, body -> body.putChar((char) 1).putChar('\0').putInt(0)),
                block(order, 1, body -> {
                    body.putChar((char) 1).putChar('\0').putInt(0);
                    body.putChar((char) 9)
                            .putChar((char) 1)
                            .put(new byte[] {(byte) 0x8A, 0, 0, 0})
                            .putInt(0);
                }),
                block(order, 0xBAD, body -> body.putLong(-1)),
                block(
                        order,
                        6,
                        body -> body.putInt(1)
                                .putInt(0)
                                .putInt(1536)
                                .putInt(60)
                                .putInt(100)
                                .put(FRAME)
                                .putInt(0)),
                block(order, 3, body -> body.putInt(60).put(FRAME)),
                block(
                        order,
                        2,
                        body -> body.putChar('\0')
                                .putChar((char) 5)
                                .putInt(0)
                                .putInt(1536)
                                .putInt(60)
                                .putInt(60)
                                .put(FRAME)));
    }

    private static byte[] block(ByteOrder order, int type, Consumer<ByteBuffer> writer) {
        byte[] body = bytes(order, writer);
        return bytes(
                order,
                block -> block.putInt(type).putInt(body.length + 12).put(body).putInt(body.length + 12));
    }

    private static byte[] join(byte[]... parts) {
        return bytes(BIG_ENDIAN, all -> Arrays.stream(parts).forEach(all::put));
    }

    private static byte[] bytes(ByteOrder order, Consumer<ByteBuffer> writer) {
        ByteBuffer buffer = ByteBuffer.allocate(4096).order(order);
        writer.accept(buffer);
        return Arrays.copyOf(buffer.array(), buffer.position());
    }
}
