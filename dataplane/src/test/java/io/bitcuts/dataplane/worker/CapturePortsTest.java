package io.bitcuts.dataplane.worker;

import static io.bitcuts.ports.packet.TestFrames.frame;
import static io.bitcuts.rules.model.Action.DENY;
import static io.bitcuts.rules.model.Action.PERMIT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.ports.Ports;
import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.capture.PcapWriter;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.host.CpuList;
import io.bitcuts.ports.packet.SampleFrames;
import io.bitcuts.ports.packet.TestFrames;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The two ports that take their frames from a capture. */
class CapturePortsTest {
    private static final List<Integer> CPUS =
            Collections.nCopies(2, CpuList.defaultForDataplane().getFirst());
    private static final byte[] PASS = frame(1, PERMIT);

    @TempDir
    Path folder;

    @Test
    void permittedPacketsComeOutExactlyAsTheyWentIn() {
        List<CapturedPacket> all = new ArrayList<>();
        List<CapturedPacket> permitted = new ArrayList<>();
        for (int count = 0; count < 2_000; count++) {
            permitted.add(
                    switch (count % 4) {
                        case 0 -> whole(count, PASS);
                        case 1 -> new CapturedPacket(count, Arrays.copyOf(PASS, 42), PASS.length);
                        case 2 -> whole(count, SampleFrames.withChar(PASS, 16, 0));
                        default -> whole(count, Arrays.copyOf(PASS, count < 40 ? CapturedPacket.MAX_BYTES : 100));
                    });
            all.addAll(List.of(whole(0, new byte[0]), permitted.getLast(), whole(0, frame(1, DENY))));
        }
        Path in = write("in", all);
        Path expected = write("expected", permitted);
        assertThat(run("pcap:in=" + in + ",out=" + folder.resolve("one"))
                        .snapshot()
                        .total()
                        .received())
                .isEqualTo(all.size());
        run("pcap:in=" + in, "pcap:out=" + folder.resolve("two"));
        assertThat(folder.resolve("one")).hasSameBinaryContentAs(expected);
        assertThat(folder.resolve("two")).hasSameBinaryContentAs(expected);
    }

    @Test
    void aDamagedCaptureFailsAfterItsGoodPackets() throws IOException {
        Path in = write("in", List.of(whole(1, PASS), whole(2, PASS)));
        byte[] good = Files.readAllBytes(in);
        Files.write(in, new byte[5], StandardOpenOption.APPEND);
        Engine engine = run("pcap:in=" + in + ",out=" + folder.resolve("out"));
        assertThat(engine.failure()).hasMessageEndingWith("after packet 2: the capture is cut short");
        assertThat(folder.resolve("out")).hasBinaryContent(good);
    }

    @Test
    void noMistakeEmptiesAFile() throws IOException {
        Path in = write("in", List.of(whole(1, PASS)));
        Path link = Files.createSymbolicLink(folder.resolve("link"), in);
        assertThatThrownBy(() -> open("pcap:in=" + in + ",out=" + link)).hasMessageContaining("would be overwritten");
        assertThatThrownBy(() -> open("pcap:out=" + in, "pcap:in=" + in + "x")).hasMessageContaining("no such file");
        assertThat(in).hasSize(24 + 16 + PASS.length);
    }

    @Test
    void replayLoopsAndGivesEachWorkerItsOwnStart() {
        List<byte[]> frames =
                IntStream.range(0, 10).mapToObj(rule -> frame(rule, PERMIT)).toList();
        FrameBurst burst = new FrameBurst();
        try (Ports ports = open("replay:"
                + write("in", frames.stream().map(frame -> whole(0, frame)).toList()))) {
            ports.all().getFirst().queue(0).receive(burst);
            ports.all().getFirst().queue(1).receive(burst);
            assertThat(TestFrames.contents(burst)).startsWith(frames.get(5));
            ports.all().getFirst().queue(0).receive(burst);
            assertThat(TestFrames.contents(burst))
                    .containsExactlyElementsOf(IntStream.range(64, 128)
                            .mapToObj(at -> frames.get(at % 10))
                            .toList());
        }
        assertThatThrownBy(() -> open("replay:" + write("empty", List.of()))).hasMessageEndingWith("holds no packet");
    }

    private static CapturedPacket whole(long timestampNs, byte[] frame) {
        return new CapturedPacket(timestampNs, frame, frame.length);
    }

    private Path write(String name, List<CapturedPacket> packets) {
        try (PcapWriter writer = new PcapWriter(folder.resolve(name))) {
            packets.forEach(writer::write);
        }
        return folder.resolve(name);
    }

    private static Ports open(String... specs) {
        PortOptions options = new PortOptions(PortOptions.Role.DATAPLANE, CPUS, false, List.of());
        return Ports.open(Arrays.stream(specs).map(PortSpec::parse).toList(), options);
    }

    private static Engine run(String... specs) {
        try (Ports ports = open(specs);
                Engine engine = Engine.start(
                        ports.all(), CPUS, TestFrames.OBEDIENT, 1, EngineOptions.DEFAULTS, failure -> {})) {
            TestFrames.await(() -> engine.exhausted() || engine.failure() != null);
            return engine;
        }
    }
}
