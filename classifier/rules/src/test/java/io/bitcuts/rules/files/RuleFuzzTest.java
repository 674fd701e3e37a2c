package io.bitcuts.rules.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.check.RuleCheck;
import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.format.line.RuleLine;
import io.bitcuts.rules.format.listing.RulePrinter;
import io.bitcuts.rules.model.RuleDigest;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.text.TextLines;
import io.bitcuts.rules.trace.Traces;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Any bytes give a clear refusal, or rules that their own listing gives back. The class is also a target for Jazzer. */
public class RuleFuzzTest {
    private static final int MAX_LISTS = 3;
    private static final List<String> SEEDS = new ArrayList<>(Samples.FILES);
    private static final List<String> WORDS = new ArrayList<>(
            List.of("!", "no", "\"", "/", ":", "-", ",", "\n", "4294967296", "0x", "-g", "-f", "-I", "banner", "["));

    static {
        SEEDS.add("1 0x2 3 4 tcp flags=syn+ack\n::1 ::ffff:192.0.2.1 0 0 58 icmp=1/4\n");
        SEEDS.forEach(seed -> WORDS.addAll(List.of(seed.split("\\s+"))));
    }

    public static void fuzzerTestOneInput(byte[] bytes) {
        readsAsRules(bytes);
        refusedClearly(() -> Traces.forEach(
                lines(bytes), key -> assertThat(Traces.parse(Traces.line(key))).isEqualTo(key), _ -> {}));
        refusedClearly(() -> RuleLine.parse("f", new String(bytes, ISO_8859_1), Format.ACL));
    }

    /** Reads each list or chain, as {@code check} does, and says whether any of them loads. */
    private static boolean readsAsRules(byte[] bytes) {
        List<RuleSet> loaded = new ArrayList<>();
        refusedClearly(() -> {
            try (StoredRuleFile file = new StoredRuleFile(lines(bytes))) {
                choices(file).forEach(options -> refusedClearly(() -> loaded.add(checked(file, options))));
            }
        });
        loaded.forEach(RuleFuzzTest::survivesItsListing);
        return !loaded.isEmpty();
    }

    private static List<ReadOptions> choices(StoredRuleFile file) {
        ReadOptions ports = ReadOptions.DEFAULTS.withInterfaces("eth0", "eth1");
        List<ReadOptions> choices = Stream.concat(
                        file.lists(ports).stream().limit(MAX_LISTS).map(ports::withAcl),
                        file.chainsInUse(ports).stream().map(ports::withChain))
                .toList();
        return choices.isEmpty() ? List.of(Samples.OPTIONS) : choices;
    }

    private static RuleSet checked(StoredRuleFile file, ReadOptions options) {
        ChainFlow flow = new ChainFlow();
        RuleSet rules = file.read(options, flow);
        rules.entries()
                .forEach((space, entries) -> assertThat(entries)
                        .allMatch(entry -> entry.box().family() == space.family()
                                && entry.rule() <= rules.rules().size()));
        RuleCheck.run(rules, flow);
        return rules;
    }

    /** Saved state is a listing, so rules that load and then fail here would be lost at a restart. */
    private static void survivesItsListing(RuleSet rules) {
        String listing = RulePrinter.listing(rules);
        assertThat(RuleDigest.of(RuleFiles.parse("listing", listing, ReadOptions.DEFAULTS)))
                .as(listing)
                .isEqualTo(RuleDigest.of(rules));
    }

    private static TextLines lines(byte[] bytes) {
        return TextLines.of("f", new ByteArrayInputStream(bytes), 1_000_000);
    }

    private static void refusedClearly(Runnable reading) {
        try {
            reading.run();
        } catch (InputException refusal) {
            assertThat(refusal.getMessage().lines()).allMatch(line -> line.startsWith("f:"));
        }
    }

    @Test
    void survivesMutations() {
        Random random = new Random(1);
        int accepted = 0;
        for (int round = 0; round < 6000; round++) {
            String text = SEEDS.get(round % SEEDS.size());
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                text = mutated(text, random);
            }
            byte[] bytes = text.getBytes(ISO_8859_1);
            assertThatCode(() -> fuzzerTestOneInput(bytes)).as(text).doesNotThrowAnyException();
            accepted += round % 5 == 0 && readsAsRules(bytes) ? 1 : 0;
        }
        assertThat(accepted).as("mutants that still load").isBetween(50, 1000);
    }

    private static String mutated(String text, Random random) {
        int at = random.nextInt(text.length() + 1);
        int wordStart = text.lastIndexOf(' ', at) + 1;
        int wordEnd = Math.max(wordStart, text.indexOf(' ', wordStart));
        String word = WORDS.get(random.nextInt(WORDS.size()));
        return switch (random.nextInt(6)) {
            case 0 -> text.substring(0, at) + (char) random.nextInt(256) + text.substring(at);
            case 1 -> text.substring(0, at) + text.substring(Math.min(text.length(), at + 1 + random.nextInt(8)));
            case 2 -> text.substring(0, wordStart) + word + " " + text.substring(wordStart);
            case 3 -> text.substring(0, at);
            default -> text.substring(0, wordStart) + word + text.substring(wordEnd);
        };
    }
}
