package io.bitcuts.cli.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.cli.support.Cli;
import io.bitcuts.cli.support.Result;
import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.capture.PcapWriter;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.text.Limits;
import io.bitcuts.rules.text.TextLines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Random nftables files, and firewalls that other people wrote, give the kernel's verdicts. The property bitcuts.seeds
 * asks for more random files, and bitcuts.fileStep=1 for all the real ones.
 */
class WholeFirewallsTest {
    private static final int SEEDS = Integer.getInteger("bitcuts.seeds", 4);
    private static final int FILE_STEP = Integer.getInteger("bitcuts.fileStep", 36);
    private static final int FIRST_FILE = Integer.getInteger("bitcuts.firstFile", 3);
    private static final int FRAMES = 800;

    /** @param load the command that gives the kernel the file {@code %s} */
    private record Trial(String text, String load, boolean forwards, String in, String out, List<Family> families) {
        String chain() {
            return forwards ? "FORWARD" : "INPUT";
        }
    }

    @TempDir
    Path folder;

    @Test
    void randomNftablesFilesAgreeWithTheKernel() throws IOException {
        SoftAssertions all = new SoftAssertions();
        int compared = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(7919L * seed);
            boolean forwards = seed % 2 == 0;
            String text = new RandomNftables(random, forwards, seed % 3 == 0).text();
            try {
                compared +=
                        agrees(new Trial(text, "nft -f %s", forwards, "in0", "out0", List.of(Family.values())), random)
                                ? 1
                                : 0;
            } catch (AssertionError difference) {
                all.fail("seed " + seed + ": " + difference.getMessage() + "\n" + text);
            }
        }
        all.assertAll();
        System.out.println(compared + " of " + SEEDS + " random files were compared");
        assertThat(compared).isGreaterThan(SEEDS / 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"iptables", "nftables"})
    void realFilesAgreeWithTheKernel(String kind) throws IOException {
        List<Path> files = LinuxFilesTest.realFiles(kind);
        SoftAssertions all = new SoftAssertions();
        int compared = 0;
        for (int at = FIRST_FILE % FILE_STEP; at < files.size(); at += FILE_STEP) {
            Path file = files.get(at);
            System.out.println(file.getFileName());
            String text = forTodaysKernel(TextLines.readAll(file, Limits.MAX_UNPACKED_BYTES), kind);
            boolean ipv6 = text.contains("ip6tables");
            String load = kind.equals("nftables")
                    ? "nft -f %s"
                    : "grep -E '^(create|add) ' %1$s | ipset restore; grep -vE '^(create|add) ' %1$s | ip"
                            + (ipv6 ? "6" : "") + "tables-legacy-restore";
            List<Family> families =
                    kind.equals("nftables") ? List.of(Family.values()) : List.of(ipv6 ? Family.IPV6 : Family.IPV4);
            List<String> links = busiestInterfaces(text);
            for (boolean forwards : List.of(false, true)) {
                try {
                    compared += agrees(
                                    new Trial(text, load, forwards, links.get(0), links.get(1), families),
                                    new Random(at))
                            ? 1
                            : 0;
                } catch (AssertionError difference) {
                    all.fail(file + ": " + difference.getMessage());
                }
            }
        }
        all.assertAll();
        assertThat(compared).isPositive();
    }

    /** Without NAT and tests of routes, in today's spelling, and with rates so slow that no token comes while the frames do. */
    private static String forTodaysKernel(String text, String kind) {
        String timeless = text.replaceAll("(?m)^(\\S+@|-A .*rpfilter --invert).*\\n", "")
                .replaceAll("(limit|-above|-upto|limit rate( over)?) \\d+/\\w+", "$1 1/minute")
                .replaceAll("--seconds \\d+", "--seconds 3600");
        if (kind.equals("nftables")) {
            return timeless.replaceAll("(?m)type nat hook.*|delete table.*|xt target \\S+|^\\s*comment .*", "")
                    .replaceAll("\\b([io]if) ", "$1name ")
                    .replace("iface_index", "ifname");
        }
        String saved = timeless.replaceAll("(?ms)^\\*nat.*?^COMMIT", "")
                .replaceAll("(?m)^\\s+|[ \\t]+$", "")
                .replaceAll("(-[sdpio]|--[sd]port) ! ", "! $1 ");
        return saved.contains("*") ? saved : "*filter\n" + saved + "COMMIT\n";
    }

    private static List<String> busiestInterfaces(String text) {
        Map<String, Long> uses = Pattern.compile("(?:-i|-o|ifname) \"?([\\w.-]{3,15})")
                .matcher(text)
                .results()
                .collect(Collectors.groupingBy(found -> found.group(1), TreeMap::new, Collectors.counting()));
        return Stream.concat(
                        uses.keySet().stream()
                                .sorted(Comparator.comparing(uses::get).reversed()),
                        Stream.of("in0", "out0"))
                .limit(2)
                .toList();
    }

    /** False if either side refuses the file. */
    private boolean agrees(Trial trial, Random random) throws IOException {
        Path file = Files.writeString(folder.resolve("rules"), trial.text());
        try (KernelFirewall kernel = new KernelFirewall(trial.forwards(), trial.in(), trial.out())) {
            RuleSet rules = RuleFiles.read(
                    file, ReadOptions.DEFAULTS.withChain(trial.chain()).withInterfaces(trial.in(), trial.out()));
            List<byte[]> drawn = EdgeFrames.draw(rules, trial.families(), FRAMES, random);
            // The kernel drops some by itself, such as those from a multicast address.
            List<Integer> sound = kernel.pass(drawn).stream().boxed().toList();
            List<byte[]> frames = sound.stream().map(drawn::get).toList();
            Result loaded = kernel.load(trial.load().formatted(file));
            if (loaded.status() != 0 || String.join("", rules.warnings()).contains("has no policy")) {
                System.out.println("  not compared in " + trial.chain() + ": "
                        + loaded.err().lines().limit(2).toList());
                return false;
            }
            BitSet passed = kernel.pass(frames);
            List<String> ours = classify(trial, file, frames);
            List<String> differences = IntStream.range(0, frames.size())
                    .filter(at -> ours.get(at).contains("\tpermit\t") != passed.get(sound.get(at)))
                    .filter(at ->
                            !(trial.forwards() && ours.get(at).matches(".*permit\timplicit\ticmpv6 .*icmp=13[56].*")))
                    .mapToObj(at -> at + " " + HexFormat.of().formatHex(frames.get(at), 14, 24) + " " + ours.get(at))
                    .limit(6)
                    .toList();
            assertThat(differences).as(trial.chain()).isEmpty();
            System.out.println(
                    "  agrees in " + trial.chain() + ": " + passed.cardinality() + " of " + frames.size() + " pass");
            return true;
        } catch (InputException refused) {
            System.out.println("  refused: " + refused.getMessage());
            return false;
        }
    }

    private List<String> classify(Trial trial, Path file, List<byte[]> frames) {
        Path capture = folder.resolve("frames.pcap");
        try (PcapWriter writer = new PcapWriter(capture)) {
            frames.forEach(frame -> writer.write(new CapturedPacket(0, frame, frame.length)));
        }
        return Cli.run(
                        "classify",
                        file,
                        capture,
                        "--explain",
                        "--chain",
                        trial.chain(),
                        "--in-interface",
                        trial.in(),
                        "--out-interface",
                        trial.out())
                .expect(0)
                .out()
                .lines()
                .toList();
    }
}
