package io.bitcuts.cli.common;

import io.bitcuts.rules.check.NeighbourDiscovery;
import io.bitcuts.rules.files.DirectionOptions;
import io.bitcuts.rules.files.DirectionReader;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that tells the two directions of a wire apart. */
public final class DirectionFlags {
    @Option(
            names = "--reverse",
            paramLabel = "same|permit|deny|NAME",
            description =
                    "What frames from inside get: the same rules (the default), one verdict, or another list or chain.")
    @Nullable
    String reverse;

    @Option(names = "--reverse-rules", paramLabel = "FILE", description = "Another rule file for frames from inside.")
    @Nullable
    Path reverseFile;

    @Option(
            names = "--interfaces",
            paramLabel = "IF",
            split = ",",
            description = "The rule file's names for the ports, outside first, as in wan0,lan0.")
    List<String> interfaces = new ArrayList<>();

    public DirectionOptions options() {
        return new DirectionOptions(reverse, reverseFile, interfaces);
    }

    /** Reads the rules of both directions and prints their warnings. */
    public Directions<RuleSet> load(Path file, RuleFlags ruleFlags, PrintWriter err) {
        return load(file, new DirectionReader(ruleFlags.options(), options(), null, null), err);
    }

    public static Directions<RuleSet> load(Path file, DirectionReader reader, PrintWriter err) {
        return warnOf(reader.read(file), err);
    }

    /** Prints the rules' warnings, and returns the rules. */
    public static Directions<RuleSet> warnOf(Directions<RuleSet> rules, PrintWriter err) {
        DirectionReader.warnings(rules.distinct()).forEach(warning -> RuleFlags.warn(warning, err));
        NeighbourDiscovery.warnings(rules).forEach(warning -> RuleFlags.warn(warning, err));
        return rules;
    }
}
