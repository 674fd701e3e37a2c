package io.bitcuts.cli.common;

import io.bitcuts.classifier.internal.rule.RuleSet;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;

/** The flags of every command that reads rules. */
public final class RuleFlags {
    @picocli.CommandLine.Option(names = "--format", paramLabel = "F", description = "The format of the rules.")
    String format = "";

    /** Reads a rule file and prints its warnings. */
    public RuleSet load(Path file, PrintWriter err) {
        throw new UnsupportedOperationException("not built yet");
    }

    /** The same flags, for a child process. */
    public List<String> arguments() {
        return List.of();
    }
}
