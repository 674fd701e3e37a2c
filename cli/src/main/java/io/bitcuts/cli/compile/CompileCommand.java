package io.bitcuts.cli.compile;

import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.cli.common.BuildFlags;
import io.bitcuts.cli.common.DirectionFlags;
import io.bitcuts.cli.common.RuleFlags;
import io.bitcuts.tables.policy.Algorithm;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Builds a rule set's tables and describes them. */
@Command(
        name = "compile",
        description = "Builds the lookup table for a rule file and describes it.",
        footer = "  bitcuts compile configs/acl-1k.rules --memory-limit 200kB --verify")
public final class CompileCommand extends BaseCommand {
    @Parameters(paramLabel = "RULES", description = "The rule file.")
    Path file;

    @Option(names = "--algorithm", paramLabel = "A", description = "The algorithm (default: bitcuts).")
    Algorithm algorithm = Algorithm.BITCUTS;

    @Option(names = "--leaves", paramLabel = "FILE", description = "Write one header for each leaf, for --traffic.")
    @Nullable
    Path leaves;

    @Option(names = "--verify", description = "Prove the bitcuts table against the rules for every possible header.")
    boolean verify;

    @Option(names = "--json", description = "Print one JSON object.")
    boolean json;

    @Mixin
    BuildFlags buildFlags = new BuildFlags();

    @Mixin
    RuleFlags ruleFlags = new RuleFlags();

    @Mixin
    DirectionFlags directionFlags = new DirectionFlags();

    @Override
    public Integer call() throws IOException {
        Compilation compilation = new Compilation(algorithm, buildFlags.options(err()), leaves, verify);
        return compilation.run(file, directionFlags.load(file, ruleFlags, err()), out(), json);
    }
}
