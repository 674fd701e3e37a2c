package io.bitcuts.cli.compile;

import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.cli.common.BuildFlags;
import io.bitcuts.cli.common.RuleFlags;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.tables.leaves.BadCase;
import io.bitcuts.tables.leaves.LeafFile;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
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

    @Override
    public Integer call() throws IOException {
        if (verify && !algorithm.equals(Algorithm.BITCUTS)) {
            throw new InputException("--verify proves tables of the bitcuts algorithm, not of " + algorithm
                    + "; compare checks any algorithm's answers on a trace");
        }
        BuildOptions options = buildFlags.options(err());
        RuleSet rules = ruleFlags.load(file, err());
        if (leaves != null && Files.exists(leaves) && Files.isSameFile(leaves, file)) {
            throw new InputException(leaves + ": --leaves would overwrite the rule file");
        }
        long startNs = System.nanoTime();
        try (CompiledPolicy policy = CompiledPolicy.compile(rules, algorithm, options)) {
            Description description = new Description(policy, algorithm, (System.nanoTime() - startNs) / 1e9);
            if (leaves != null) {
                BadCase badCase = BadCase.of(policy, options.seed());
                LeafFile.write(badCase, leaves);
                description.addLeafFile(leaves, badCase);
            }
            Optional<String> flaw = verify ? Verification.flaw(policy) : Optional.empty();
            if (verify) {
                description.addProof(flaw);
            }
            out().println(json ? Json.pretty(description.json()) : description.text());
            return flaw.isEmpty() ? ExitStatus.DONE : ExitStatus.CHECK_FAILED;
        }
    }
}
