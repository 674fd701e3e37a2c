package io.bitcuts.tables.leaves;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.TextLines;
import io.bitcuts.rules.trace.Traces;
import java.io.BufferedWriter;
import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.FileWriter;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A {@link BadCase} as a file. It is a trace, so whatever reads traces reads it, under a comment that gives its version
 * and counts.
 *
 * <pre>
 * # bitcuts-leaves version=1 headers=2 leaves=3 unreachable=1
 * 3221225985  3325256711  40000  443  6  flags=syn  tree=0  accesses=5
 * </pre>
 */
public final class LeafFile {
    /** How much of a file's start {@link #heading} needs. */
    public static final int HEADING_BYTES = 4096;

    private static final int VERSION = 1;
    private static final String NAME = "bitcuts-leaves";

    /** What a leaf file says of itself. */
    public record Heading(long headers, long leaves, long unreachable) {}

    private LeafFile() {}

    public static void write(BadCase badCase, Path file) throws IOException {
        try (Writer out = new BufferedWriter(new FileWriter(file.toFile(), UTF_8))) {
            out.write("# " + NAME + " version=" + VERSION + " headers="
                    + badCase.headers().size() + " leaves=" + badCase.leaves() + " unreachable=" + badCase.unreachable()
                    + "\n");
            for (LeafHeader header : badCase.headers()) {
                out.write(Traces.line(header.key()) + "\ttree=" + header.tree() + "\taccesses=" + header.accesses()
                        + "\n");
            }
        } catch (FileNotFoundException failure) {
            throw new InputException("cannot write " + failure.getMessage(), failure);
        } catch (IOException failure) {
            throw new IOException("cannot write " + file + ": " + failure.getMessage(), failure);
        }
    }

    /** The heading among the first bytes of a file, or none for a plain trace. Refuses a newer version. */
    public static Optional<Heading> heading(String name, byte[] start) {
        try (TextLines lines = TextLines.of(name, new ByteArrayInputStream(start), Long.MAX_VALUE)) {
            for (String line = lines.next(); line != null; line = lines.next()) {
                Tokens words = new Tokens(Tokens.split(Tokens.lower(line), "#,;\""));
                if (words.accept(NAME)) {
                    return Optional.of(heading(words, lines));
                }
            }
        }
        return Optional.empty();
    }

    private static Heading heading(Tokens words, TextLines place) {
        Map<String, String> values = new HashMap<>();
        while (words.hasNext()) {
            List<String> pair = Tokens.split(words.next("a count"), "=");
            if (pair.size() == 2) {
                values.put(pair.getFirst(), pair.getLast());
            }
        }
        long version = number(values, "version", place);
        if (version > VERSION) {
            throw place.error("this leaf file has version " + version + ", and this release reads version " + VERSION
                    + "; upgrade, or write it again with 'compile --leaves'");
        }
        return new Heading(
                number(values, "headers", place),
                number(values, "leaves", place),
                number(values, "unreachable", place));
    }

    private static long number(Map<String, String> values, String name, TextLines place) {
        try {
            return Numbers.parse(values.getOrDefault(name, ""), Integer.MAX_VALUE, name);
        } catch (InputException bad) {
            throw place.error("in the leaf file's heading, " + bad.getMessage());
        }
    }
}
