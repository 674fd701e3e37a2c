package io.bitcuts.cli.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Child;
import io.bitcuts.cli.support.Cli;
import io.bitcuts.ports.capture.CaptureReader;
import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.capture.PcapWriter;
import io.bitcuts.rules.header.Family;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded random files give the kernel's verdict, frame for frame. The property bitcuts.seeds asks for more files. */
class KernelAgreementTest {
    private static final int SEEDS = Integer.getInteger("bitcuts.seeds", 8);
    private static final int FRAMES = 600;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"iptables-nft", "ip6tables-nft", "iptables-legacy", "ip6tables-legacy"})
    void agreesWithTheKernel(String program) throws IOException {
        Family family = program.startsWith("ip6") ? Family.IPV6 : Family.IPV4;
        boolean legacy = program.endsWith("legacy");
        // classify shares the workers' parser and tables, and is far quicker to start.
        int dataplaneRunsLeft = legacy ? 1 + SEEDS / 20 : 0;
        int forwarded = 0;
        try (KernelRouter kernel = new KernelRouter()) {
            for (int seed = 0; seed < SEEDS; seed++) {
                Random random = new Random(program.hashCode() + 1_000_003L * seed);
                Path rules = Files.writeString(folder.resolve("rules"), new RandomFirewall(family, random).text());
                List<byte[]> frames = IntStream.range(0, FRAMES)
                        .mapToObj(number -> NumberedFrames.draw(family, random, number, legacy))
                        .toList();
                KernelRouter.Outcome outcome = kernel.forward(program, rules, frames);
                Path capture = write(frames);

                assertSameVerdicts(rules, capture, outcome);
                Path saved = Files.writeString(folder.resolve("saved"), outcome.saved());
                assertSameCounters(outcome.saved(), assertSameVerdicts(saved, capture, outcome));
                int passed = outcome.forwarded().cardinality();
                if (dataplaneRunsLeft > 0 && passed > FRAMES / 5 && passed < FRAMES * 4 / 5) {
                    assertThat(forwardedByDataplane(saved, capture)).isEqualTo(outcome.forwarded());
                    dataplaneRunsLeft--;
                }
                forwarded += passed;
            }
        }
        assertThat(dataplaneRunsLeft).isZero();
        assertThat(forwarded).isBetween(SEEDS * FRAMES / 10, SEEDS * FRAMES * 9 / 10);
    }

    private BitSet forwardedByDataplane(Path rules, Path capture) {
        Path output = folder.resolve("forwarded.pcap");
        Child.run(Cli.builder(
                        withFacts("dataplane", "--rules", rules, "--port", "pcap:in=" + capture + ",out=" + output)))
                .expect(0);
        BitSet forwarded = new BitSet();
        try (CaptureReader reader = CaptureReader.open(output)) {
            for (CapturedPacket packet = reader.next(); packet != null; packet = reader.next()) {
                forwarded.set(NumberedFrames.numberOf(packet.bytes()));
            }
        }
        return forwarded;
    }

    private Path write(List<byte[]> frames) {
        Path capture = folder.resolve("frames.pcap");
        try (PcapWriter writer = new PcapWriter(capture)) {
            frames.forEach(frame -> writer.write(new CapturedPacket(0, frame, frame.length)));
        }
        return capture;
    }

    private static Object[] withFacts(Object... arguments) {
        List<Object> all = new ArrayList<>(List.of(arguments));
        all.addAll(List.of("--chain=FORWARD", "--in-interface=in0", "--out-interface=out0"));
        return all.toArray();
    }

    private static List<String> assertSameVerdicts(Path rules, Path capture, KernelRouter.Outcome outcome) {
        List<String> lines = Cli.run(withFacts("classify", rules, capture, "--explain"))
                .expect(0)
                .out()
                .lines()
                .toList();
        assertThat(lines).hasSize(FRAMES);
        for (int frame = 0; frame < FRAMES; frame++) {
            assertThat(lines.get(frame).split("\t")[1])
                    .as("%s%nunder%n%s", lines.get(frame), outcome.saved())
                    .isEqualTo(outcome.forwarded().get(frame) ? "permit" : "deny");
        }
        return lines;
    }

    /** Each deciding rule has one number, and decides as many frames here as the kernel counted for it. */
    private static void assertSameCounters(String saved, List<String> verdicts) {
        List<String> rules = saved.lines().filter(line -> line.startsWith("[")).toList();
        for (int number = 1; number <= rules.size(); number++) {
            String rule = rules.get(number - 1);
            String start = number + "\t";
            long decided =
                    verdicts.stream().filter(line -> line.startsWith(start)).count();
            boolean decides = rule.matches(".* -j (ACCEPT|DROP|REJECT --reject-with \\S+)");
            assertThat(decided)
                    .as("%s%nin%n%s", rule, saved)
                    .isEqualTo(decides ? Long.parseLong(rule.substring(1, rule.indexOf(':'))) : 0);
        }
    }
}
