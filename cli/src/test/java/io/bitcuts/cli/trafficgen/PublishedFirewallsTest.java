package io.bitcuts.cli.trafficgen;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Needs;
import io.bitcuts.dataplane.connections.Playback;
import io.bitcuts.dataplane.connections.TrackingOptions;
import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.packet.PacketParser;
import io.bitcuts.ports.packet.Parsed;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.syntax.KeyText;
import io.bitcuts.tables.leaves.DrawnHeaders;
import io.bitcuts.tables.leaves.RealHeaders;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.trafficgen.traffic.ExpectedVerdicts;
import io.bitcuts.trafficgen.traffic.FrameCycle;
import io.bitcuts.trafficgen.traffic.FrameLayout;
import io.bitcuts.trafficgen.traffic.Frames;
import io.bitcuts.trafficgen.traffic.Traffic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The generator's verdicts and the dataplane's come from separate code, and must agree wherever the first is sure. */
class PublishedFirewallsTest {
    private static final int HEADERS = 300;
    private static final long FRAME_GAP_NS = 1_000_000;

    private final PacketParser parser = new PacketParser();
    private final List<String> wrong = new ArrayList<>();
    private long sure;
    private long unknowable;

    @Test
    void noFrameThatTheGeneratorIsSureOfGetsAnotherFate() throws IOException {
        int loaded = 0;
        try (Stream<Path> files = Files.walk(Needs.testData("real-files/linux"))) {
            for (Path file : files.filter(each -> each.toFile().length() < 20_000)
                    .filter(Files::isRegularFile)
                    .sorted()
                    .toList()) {
                RuleSet rules;
                try {
                    rules = RuleFiles.read(
                            file, ReadOptions.DEFAULTS.withChain("INPUT").withInterfaces("eth0", "eth1"));
                } catch (InputException refused) {
                    continue;
                }
                compare(rules, loaded++ % 2 == 0);
            }
        }
        assertThat(wrong).isEmpty();
        assertThat(loaded).isGreaterThan(50);
        assertThat(sure).isGreaterThan(unknowable / 2);
    }

    private void compare(RuleSet rules, boolean bothWays) {
        List<Key> keys = new ArrayList<>(DrawnHeaders.insideRules(rules, RealHeaders.ANY, HEADERS, 1));
        keys.addAll(DrawnHeaders.random(rules, RealHeaders.ANY, HEADERS / 10, 1));
        Traffic forward = Traffic.of("rules", rules, keys, 1);
        List<Traffic> traffic =
                Traffic.tracked(bothWays ? List.of(forward, forward.mirrored(rules)) : List.of(forward), false);
        try (CompiledPolicy policy = CompiledPolicy.reference(rules);
                Frames frames = new Frames(traffic, FrameLayout.DEFAULTS, 1)) {
            Playback device = new Playback(Directions.both(policy), new TrackingOptions(false, 1024, Map.of()));
            long nowNs = 0;
            for (int pass = 0; pass < 2 * traffic.size(); pass++) {
                FrameCycle cycle = frames.cycles().get(pass % traffic.size());
                for (int slot = 0; slot < cycle.slots(); slot++) {
                    CapturedPacket packet =
                            new CapturedPacket(nowNs += FRAME_GAP_NS, cycle.frame(slot), cycle.length(slot));
                    Parsed.Keyed parsed = (Parsed.Keyed) parser.parse(packet);
                    Playback.Outcome got = device.decide(Direction.ofPort(pass % traffic.size()), parsed, packet);
                    if (cycle.verdict(slot) == ExpectedVerdicts.UNKNOWABLE) {
                        unknowable++;
                        continue;
                    }
                    sure++;
                    boolean passed = got.denial() == null
                            && Verdict.action(got.verdict()).passes();
                    if (passed != (cycle.passCount(slot) == 1) && wrong.size() < 20) {
                        wrong.add(rules.name() + ": " + KeyText.describe(parsed.key()) + " got " + got);
                    }
                }
            }
        }
    }
}
