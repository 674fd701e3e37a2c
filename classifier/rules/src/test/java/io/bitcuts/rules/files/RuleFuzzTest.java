package io.bitcuts.rules.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.check.RuleCheck;
import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.line.RuleLine;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.text.TextLines;
import io.bitcuts.rules.trace.Traces;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Any bytes give rules or a clear refusal. The class is also a target for Jazzer. */
public class RuleFuzzTest {
    private static final List<String> SEEDS = new ArrayList<>(Samples.FILES);
    private static final List<String> WORDS = new ArrayList<>(
            List.of("!", "no", "\"", "/", ":", "-", ",", "\n", "4294967296", "0x", "-g", "-f", "-I", "banner", "["));

    static {
        SEEDS.add("1 0x2 3 4 tcp flags=syn+ack\n::1 ::ffff:192.0.2.1 0 0 58 icmp=1/4\n");
        SEEDS.forEach(seed -> WORDS.addAll(List.of(seed.split("\\s+"))));
    }

    public static void fuzzerTestOneInput(byte[] bytes) {
        readsAsRules(bytes);
        refusedClearly(() -> Traces.forEach(lines(bytes), key -> Traces.parse(Traces.line(key)), _ -> {}));
        refusedClearly(() -> RuleLine.parse("f", new String(bytes, ISO_8859_1), Format.ACL));
    }

    private static boolean readsAsRules(byte[] bytes) {
        return !refusedClearly(() -> {
            ChainFlow flow = new ChainFlow();
            RuleSet rules = RuleFiles.read(lines(bytes), Samples.OPTIONS, flow);
            rules.entries()
                    .forEach((space, entries) -> assertThat(entries)
                            .allMatch(entry -> entry.box().family() == space.family()
                                    && entry.rule() <= rules.rules().size()));
            RuleCheck.run(rules, flow);
        });
    }

    private static TextLines lines(byte[] bytes) {
        return TextLines.of("f", new ByteArrayInputStream(bytes), 1_000_000);
    }

    private static boolean refusedClearly(Runnable reading) {
        try {
            reading.run();
            return false;
        } catch (InputException refusal) {
            assertThat(refusal.getMessage().lines()).allMatch(line -> line.startsWith("f:"));
            return true;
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
