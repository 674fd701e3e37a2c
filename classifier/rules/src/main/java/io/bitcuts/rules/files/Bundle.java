package io.bitcuts.rules.files;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.Attachments;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.guard.GuardText;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Characters;
import io.bitcuts.rules.text.Limits;
import io.bitcuts.rules.text.StoredLines;
import io.bitcuts.rules.text.TextLines;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A rule file's further files: from the disk, or from the text that {@link #pack} has appended to it.
 *
 * <pre>
 * the rule file's lines
 * bitcuts-file 1 include PATTERN NAME     then that file's lines; the NAME of no file is empty
 * bitcuts-file 1 ipsets - NAME            PATTERN and NAME are in percent-encoding
 * </pre>
 */
public final class Bundle implements Attachments, AutoCloseable {
    private static final String MARKER = "bitcuts-file ";
    private static final String VERSION = "1";

    private final @Nullable Includes disk;
    private final Map<String, List<File>> included = new HashMap<>();
    private final List<StoredLines> stored = new ArrayList<>();
    private @Nullable File ipsets;

    /** Without {@code disk} no file is ever opened. */
    Bundle(@Nullable Includes disk) {
        this.disk = disk;
    }

    /** A file's bytes, with the files that it needs appended if there are any. {@code file} gives its name and folder. */
    public static byte[] pack(Path file, byte[] bytes, ReadOptions options) {
        Supplier<TextLines> text =
                () -> TextLines.of(file.toString(), new ByteArrayInputStream(bytes), Limits.MAX_UNPACKED_BYTES);
        Includes includes = Includes.beside(file);
        Set<String> patterns = includes.patternsOf(text.get());
        if (patterns.isEmpty() && options.ipsets() == null) {
            return bytes;
        }
        StringBuilder packed = new StringBuilder();
        append(text.get(), packed);
        for (String pattern : patterns) {
            List<Path> files = includes.matching(pattern);
            if (files.isEmpty()) {
                packed.append(heading("include", pattern, ""));
            }
            files.forEach(
                    each -> append(TextLines.open(each), packed.append(heading("include", pattern, each.toString()))));
        }
        if (options.ipsets() != null) {
            append(
                    TextLines.open(options.ipsets()),
                    packed.append(heading("ipsets", "-", options.ipsets().toString())));
        }
        return packed.toString().getBytes(StandardCharsets.UTF_8);
    }

    private static String heading(String kind, String pattern, String name) {
        return MARKER + String.join(" ", VERSION, kind, GuardText.encode(pattern), GuardText.encode(name)) + "\n";
    }

    private static void append(TextLines text, StringBuilder packed) {
        try (text) {
            for (String line = text.next(); line != null; line = text.next()) {
                if (packed.append(line).append('\n').length() > Limits.MAX_UNPACKED_BYTES) {
                    throw text.error("the files together pass the limit of " + Limits.MAX_UNPACKED_BYTES + " bytes");
                }
            }
        }
    }

    /** Takes in the rule file's own lines, and keeps the files that follow them. */
    void read(TextLines text, StoredLines own) {
        for (String heading = own.addUntil(text, MARKER); heading != null; ) {
            List<String> words = Tokens.split(heading, "");
            if (words.size() != 5 || !words.get(1).equals(VERSION) || stored.size() == Includes.MAX_FILES) {
                throw text.error("expected one of at most " + Includes.MAX_FILES + " files of version " + VERSION
                        + "; a newer release may be needed");
            }
            File file = new File(Characters.plain(GuardText.decode(words.get(4))), newLines());
            if (words.get(2).equals("ipsets")) {
                ipsets = file;
            } else {
                included.computeIfAbsent(GuardText.decode(words.get(3)), _ -> new ArrayList<>())
                        .addAll(file.name().isEmpty() ? List.of() : List.of(file));
            }
            heading = file.lines().addUntil(text, MARKER);
        }
    }

    /** The text of each file that a reading has needed so far. */
    List<StoredLines> texts() {
        return stored;
    }

    private StoredLines newLines() {
        stored.add(new StoredLines());
        return stored.getLast();
    }

    private File open(Path path) {
        if (stored.size() == Includes.MAX_FILES) {
            throw new InputException("more than the limit of " + Includes.MAX_FILES + " files are included");
        }
        try (TextLines text = TextLines.open(path)) {
            File file = new File(path.toString(), newLines());
            file.lines().addAll(text);
            return file;
        }
    }

    @Override
    public List<File> included(String pattern) {
        List<File> files = disk == null
                ? included.get(pattern)
                : included.computeIfAbsent(
                        pattern,
                        _ -> disk.matching(pattern).stream().map(this::open).toList());
        if (files == null) {
            throw new InputException(
                    "these rules came as text, which includes no file of the host; load the file with 'bitcuts ctl load', which sends "
                            + Tokens.quote(pattern) + " with it");
        }
        if (files.isEmpty() && !Includes.hasWildcard(pattern)) {
            throw new InputException("included file " + Tokens.quote(pattern)
                    + " is not found; a relative name starts at the rule file's folder");
        }
        return files;
    }

    @Override
    public @Nullable File ipsets(ReadOptions options) {
        if (ipsets == null && disk != null && options.ipsets() != null) {
            ipsets = open(options.ipsets());
        }
        return ipsets;
    }

    @Override
    public void close() {
        stored.forEach(StoredLines::close);
    }
}
