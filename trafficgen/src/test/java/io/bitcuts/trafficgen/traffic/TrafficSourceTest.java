package io.bitcuts.trafficgen.traffic;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.capture.PcapWriter;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.synth.Synth;
import io.bitcuts.rules.trace.Traces;
import io.bitcuts.tables.leaves.BadCase;
import io.bitcuts.tables.leaves.LeafFile;
import io.bitcuts.tables.leaves.RealHeaders;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.table.BuildOptions;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrafficSourceTest {
    private static final RuleSet RULES = Synth.rules(Synth.Kind.FW, Family.IPV4, 500, 1);
    private static final CompiledPolicy POLICY =
            CompiledPolicy.compile(RULES, Algorithm.BITCUTS, BuildOptions.DEFAULTS);

    @TempDir
    Path folder;

    private static Traffic load(Object source) {
        return TrafficSource.parse(source.toString()).load(RULES, () -> POLICY, TrafficOptions.DEFAULTS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"bad-case", "worst-case", "rules", "Random"})
    void namedTrafficIsSeededShuffledAndJudgedByTheLinearScan(String name) {
        Traffic traffic = load(name);
        assertNoNeighboursOfOneFlow(traffic.keys());
        assertThat(load(name).keys()).isEqualTo(traffic.keys());
        try (CompiledPolicy linear = CompiledPolicy.reference(RULES)) {
            assertThat(traffic.verdicts(IntStream.range(0, traffic.size()).toArray(), FrameLayout.DEFAULTS))
                    .isEqualTo(traffic.keys().stream()
                            .mapToInt(key -> linear.decide(Space.IPV4, key))
                            .toArray());
        }
    }

    private static void assertNoNeighboursOfOneFlow(List<Key> keys) {
        for (int at = 0; at < keys.size(); at++) {
            assertThat(FlowShuffle.sameFlow(keys.get(at), keys.get((at + 1) % keys.size())))
                    .isFalse();
        }
    }

    @Test
    void keepsFlowsApartEvenWhenOneHasHalfOfAllHeaders() {
        for (int seed = 0; seed < 50; seed++) {
            List<Key> keys = new ArrayList<>();
            for (int index = 0; index < 100; index++) {
                keys.add(Key.ipv4(1, 1, Transport.of(1, 2, Transport.TCP, index)));
                keys.add(Key.ipv4(2, index % (seed + 1), 0));
            }
            List<Key> shuffled = FlowShuffle.shuffle(keys, seed);
            assertNoNeighboursOfOneFlow(shuffled);
            assertThat(shuffled).containsExactlyInAnyOrderElementsOf(keys);
        }
        assertThat(FlowShuffle.shuffle(Collections.nCopies(3, Key.ipv4(1, 1, 0)), 1))
                .hasSize(3);
    }

    @Test
    void badCaseOfATableWithOneLeafTriesEachRuleAndTheDefault() {
        RuleSet few = RuleFiles.parse("few", """
                @10.0.0.0/8 20.0.0.0/8 0 : 65535 80 : 80 0x06/0xFF
                @11.0.0.0/8 20.0.0.0/8 0 : 65535 53 : 53 0x11/0xFF
                """, ReadOptions.DEFAULTS);
        Traffic traffic =
                TrafficSource.parse("bad-case").load(few, () -> CompiledPolicy.reference(few), TrafficOptions.DEFAULTS);
        assertThat(Arrays.stream(traffic.verdicts(
                                IntStream.range(0, traffic.size()).toArray(), FrameLayout.DEFAULTS))
                        .map(Verdict::rule)
                        .distinct())
                .containsExactlyInAnyOrder(0, 1, 2);
    }

    @Test
    void keepsToOneProtocolAndToRoutableAddresses() {
        Traffic traffic =
                TrafficSource.parse("rules").load(RULES, () -> POLICY, new TrafficOptions(1, RealHeaders.UDP, true));
        assertThat(traffic.keys())
                .allMatch(key -> Transport.protocol(key.transport()) == Transport.UDP && RealHeaders.routable(key));
        assertThat(traffic.protocols().keySet()).isNotEmpty().allMatch(name -> name.endsWith(" UDP"));
    }

    @Test
    void readsALeafFileHoweverItWasSaved() throws IOException {
        BadCase badCase = BadCase.of(POLICY, 1);
        Path file = folder.resolve("leaves");
        LeafFile.write(badCase, file);
        Traffic clean = load(file);
        assertThat(clean.keys()).containsExactlyInAnyOrderElementsOf(badCase.keys());
        assertThat(clean.leaves()).isEqualTo(badCase.leaves());
        assertThat(clean.notes()).isEmpty();

        String text = Files.readString(file);
        Files.writeString(file, "\r\n" + text.toUpperCase(Locale.ROOT).replace("\n", "\r\n"), UTF_16);
        assertThat(load(file))
                .usingRecursiveComparison()
                .ignoringFields("rules")
                .isEqualTo(clean);

        Files.writeString(file, text.substring(0, text.lastIndexOf('\n', text.length() - 2)));
        assertThat(load(file).notes()).singleElement().asString().contains("was written with");

        Files.writeString(file, text.replace("version=1", "version=2"));
        assertThatThrownBy(() -> load(file)).hasMessageContaining("leaves:1: this leaf file has version 2");
    }

    @Test
    void makesTheHeadersOfATraceRealAndSaysSo() throws IOException {
        Path file = Files.writeString(folder.resolve("trace"), "1 2 80 81 47\n::1 ::2 0 0 44\n1 2 3 4 17\n");
        Traffic traffic = load(file);
        assertThat(traffic.keys()).containsExactlyInAnyOrder(Traces.parse("1 2 0 0 47"), Traces.parse("1 2 3 4 17"));
        assertThat(traffic.notes()).hasSize(2);
    }

    @Test
    void takesTheHeadersOfACapture() {
        Traffic original = load("bad-case");
        Path file = folder.resolve("capture");
        try (Arena arena = Arena.ofConfined();
                PcapWriter writer = new PcapWriter(file)) {
            FrameCycle cycle = FrameCycle.of(original, FrameLayout.DEFAULTS, arena);
            for (int slot = 0; slot < cycle.slots(); slot++) {
                writer.write(0, cycle.address(slot), cycle.length(slot));
            }
            writer.write(new CapturedPacket(0, new byte[60], 60));
        }
        Traffic traffic = load(file);
        assertThat(traffic.keys()).containsExactlyInAnyOrderElementsOf(original.keys());
        assertThat(traffic.notes()).singleElement().asString().endsWith(": 1");
    }

    @Test
    void aDamagedLeafFileIsReadOrRefusedByName() throws IOException {
        Path file = folder.resolve("damaged");
        LeafFile.write(new BadCase(BadCase.of(POLICY, 1).headers().subList(0, 3), 3, 0), file);
        byte[] clean = Files.readAllBytes(file);
        Random random = new Random(1);
        for (int round = 0; round < 500; round++) {
            byte[] bytes = Arrays.copyOf(clean, 1 + random.nextInt(clean.length));
            for (int changes = random.nextInt(4); changes > 0; changes--) {
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            }
            Files.write(file, bytes);
            try {
                assertThat(HeaderFiles.read(file).keys()).isNotEmpty();
            } catch (InputException refusal) {
                assertThat(refusal).hasMessageStartingWith(file.toString());
            }
        }
    }
}
