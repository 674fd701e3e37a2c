package io.bitcuts.classifier.internal.format;

import io.bitcuts.classifier.internal.format.classbench.ClassBenchFile;
import io.bitcuts.classifier.internal.format.prefixes.PrefixListFile;
import io.bitcuts.classifier.internal.rule.RuleSet;
import java.io.InputStream;
import java.nio.file.Path;

/** Reads rules in any format. Bad input gives one exception, with a line of its message for each error. */
public final class RuleFiles {
    private RuleFiles() {}

    /** Reads the file once, so it may be a pipe. */
    public static RuleSet read(Path file, ReadOptions options) {
        return read(TextLines.open(file), options);
    }

    /** Reads and closes a stream of a file's bytes. */
    public static RuleSet read(String name, InputStream bytes, ReadOptions options) {
        return read(TextLines.of(name, bytes, Limits.MAX_UNPACKED_BYTES), options);
    }

    public static RuleSet parse(String name, String text, ReadOptions options) {
        return read(TextLines.of(name, text), options);
    }

    private static RuleSet read(TextLines text, ReadOptions options) {
        try (text;
                StoredLines lines = new StoredLines()) {
            lines.addAll(text);
            Format format = options.format() != null ? options.format() : Recognizer.formatOf(text.name(), lines);
            RuleCollector rules = new RuleCollector(text.name(), format);
            return format == Format.PREFIX_LIST
                    ? PrefixListFile.read(lines, rules)
                    : ClassBenchFile.read(lines, format, rules);
        }
    }
}
