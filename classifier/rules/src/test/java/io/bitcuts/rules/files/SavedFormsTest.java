package io.bitcuts.rules.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.syntax.KeyText;
import io.bitcuts.rules.text.Limits;
import io.bitcuts.rules.text.TextLines;
import io.bitcuts.rules.trace.Traces;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A file as people really save it gives the clean file's result. */
class SavedFormsTest {
    private static final String TRACE = "3221225985 0xC6336407 1 2 6 99\n2001:db8::a 2001:db8::b 3 4 udp\n";

    static Stream<Named<Function<String, byte[]>>> forms() {
        return Stream.of(
                Named.of("BOM", text -> ("\ufeff" + text).getBytes(UTF_8)),
                Named.of("UTF-16 with BOM", text -> text.getBytes(UTF_16)),
                Named.of("UTF-16LE with BOM", text -> ("\ufeff" + text).getBytes(UTF_16LE)),
                Named.of("UTF-16LE", text -> text.getBytes(UTF_16LE)),
                Named.of("UTF-16BE", text -> text.getBytes(UTF_16BE)),
                Named.of("UTF-32", text -> ("\ufeff" + text).getBytes(UTF_32LE)),
                Named.of("CRLF", text -> text.replace("\n", "\r\n").getBytes(UTF_8)),
                Named.of("CR", text -> text.replace("\n", "\r").getBytes(UTF_8)),
                Named.of("upper case", text -> text.toUpperCase(Locale.ROOT).getBytes(UTF_8)),
                Named.of("lower case", text -> text.toLowerCase(Locale.ROOT).getBytes(UTF_8)),
                Named.of(
                        "non-breaking spaces",
                        text -> text.replace(' ', '\u00a0').getBytes(UTF_8)),
                Named.of("Latin-1", text -> ("# caf\u00e9\n" + text.replace(' ', '\u00a0')).getBytes(ISO_8859_1)),
                Named.of("tabs", text -> text.replace(' ', '\t').getBytes(UTF_8)),
                Named.of("blank lines", text -> ("\n" + text.replace("\n", " \n\t\n")).getBytes(UTF_8)),
                Named.of("indented", text -> text.indent(4).getBytes(UTF_8)),
                Named.of("title", text -> ("Rules of 3 March 2026\n" + text).getBytes(UTF_8)),
                Named.of("no final newline", text -> text.stripTrailing().getBytes(UTF_8)),
                Named.of("gzip", Samples::gzip));
    }

    @ParameterizedTest
    @MethodSource("forms")
    void givesTheSameRules(Function<String, byte[]> save) {
        for (String text : Samples.FILES) {
            RuleSet clean = RuleFiles.parse("f", text, Samples.OPTIONS);
            RuleSet saved = RuleFiles.read("f", new ByteArrayInputStream(save.apply(text)), Samples.OPTIONS);
            assertThat(saved.entries()).as(text).isEqualTo(clean.entries()).isNotEmpty();
            assertThat(saved.defaultAction()).isEqualTo(clean.defaultAction());
        }
    }

    @ParameterizedTest
    @MethodSource("forms")
    void givesTheSameTrace(Function<String, byte[]> save) {
        List<Key> keys = new ArrayList<>();
        Traces.forEach(lines(save.apply(TRACE), 1000), keys::add, _ -> {});
        assertThat(keys.stream().map(KeyText::describe))
                .containsExactly("tcp 192.0.2.1:1 > 198.51.100.7:2", "udp [2001:db8::a]:3 > [2001:db8::b]:4");
    }

    @Test
    void countsLinesAcrossBufferBoundaries() {
        String line = "x".repeat(997);
        TextLines lines = lines((line + "\r\n").repeat(1000).getBytes(UTF_8), Long.MAX_VALUE);
        for (int number = 1; number <= 1000; number++) {
            assertThat(lines.next()).isEqualTo(line);
        }
        assertThat(lines.next()).isNull();
        assertThat(lines.lineNumber()).isEqualTo(1000);
    }

    @Test
    void disarmsTerminalControls() {
        assertThat(TextLines.of("f", "a\u001b[2J\u202eb\u009b").next()).isEqualTo("a\ufffd[2Jb\ufffd");
    }

    @Test
    void namesWhatIsNotText(@TempDir Path folder) {
        byte[] packed = Samples.gzip(TRACE);
        assertRefused(Arrays.copyOf(packed, packed.length - 6), "f: the gzip data is cut short");
        packed[packed.length - 6] ^= 1;
        assertRefused(packed, "f: the gzip data is damaged");
        assertRefused("PK\u0003\u0004...".getBytes(UTF_8), "packed with zip");
        assertRefused("text\nELF\0\0".getBytes(UTF_8), "f:2: holds a NUL byte");
        assertRefused(Samples.gzip("#\n".repeat(600_000)), "limit of 1000000 bytes");
        assertRefused("x".repeat(Limits.MAX_LINE_CHARACTERS + 1).getBytes(UTF_8), "f:1: the line is longer");
        assertThatThrownBy(() -> TextLines.open(folder)).hasMessageContaining("is a directory");
        assertThatThrownBy(() -> TextLines.open(folder.resolve("gone"))).hasMessageEndingWith("gone: no such file");
    }

    private static void assertRefused(byte[] bytes, String message) {
        assertThatThrownBy(() -> {
                    TextLines lines = lines(bytes, 1_000_000);
                    while (lines.next() != null) {
                        assertThat(lines.lineNumber()).isPositive();
                    }
                })
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private static TextLines lines(byte[] bytes, long maxBytes) {
        return TextLines.of("f", new ByteArrayInputStream(bytes), maxBytes);
    }
}
