package io.bitcuts.rules.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

/** Rules within the limits of a file can spell out a listing that is past each of them. */
class ListingLimitsTest {
    private static final String HEAD = "bitcuts-rules 1\n";

    private static int count(String text, long maxBytes) {
        int[] count = {0};
        try (TextLines input =
                        TextLines.of("f", new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), maxBytes);
                StoredLines lines = new StoredLines()) {
            lines.addAll(input);
            lines.forEach((_, _) -> ++count[0] > 0);
        }
        return count[0];
    }

    @Test
    void aListingMayHaveMoreLinesAndBytes() {
        String body = "m\n".repeat(Limits.MAX_RULES) + "\n".repeat(Limits.MAX_LINES - Limits.MAX_RULES);
        assertThat(count(HEAD + body, 1_000_000)).isEqualTo(Limits.MAX_RULES + 1);
    }

    @Test
    void onlyTheFirstLineCanSaySo() {
        assertThatThrownBy(() -> count("m\n" + HEAD + "m\n".repeat(1_000_000), 1_000_000))
                .hasMessageContaining("larger than");
    }
}
