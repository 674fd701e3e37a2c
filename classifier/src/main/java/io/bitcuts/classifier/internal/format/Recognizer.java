package io.bitcuts.classifier.internal.format;

import io.bitcuts.classifier.internal.format.classbench.ClassBenchFile;
import io.bitcuts.classifier.internal.format.prefixes.PrefixListFile;

/** Tells a rule file's format from its content. */
final class Recognizer {
    private Recognizer() {}

    static Format formatOf(String name, StoredLines lines) {
        Format[] found = {Format.CLASSBENCH};
        lines.forEach((number, line) -> {
            found[0] = PrefixListFile.recognizes(line) ? Format.PREFIX_LIST : Format.CLASSBENCH;
            return found[0] == Format.CLASSBENCH && !ClassBenchFile.recognizes(line);
        });
        return found[0] == Format.CLASSBENCH ? ClassBenchFile.dialect(lines) : found[0];
    }
}
