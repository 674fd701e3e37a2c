package io.bitcuts.cli.compile;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.tables.leaves.BadCase;
import io.bitcuts.tables.leaves.LeafFile;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Builds each direction's tables and describes them.
 *
 * @param leaves where to write a header for each leaf of the forward direction
 */
record Compilation(
        Algorithm algorithm, BuildOptions options, @Nullable Path leaves, boolean verify) {
    Compilation {
        if (verify && !algorithm.equals(Algorithm.BITCUTS)) {
            throw new InputException("--verify proves tables of the bitcuts algorithm, not of " + algorithm
                    + "; compare checks any algorithm's answers on a trace");
        }
    }

    /** Returns the exit status. */
    int run(Path file, Directions<RuleSet> rules, PrintWriter out, boolean json) throws IOException {
        if (leaves != null && Files.exists(leaves) && Files.isSameFile(leaves, file)) {
            throw new InputException(leaves + ": --leaves would overwrite the rule file");
        }
        Description description = describe(rules.forward(), leaves);
        if (!rules.identical()) {
            description.addReverse(describe(rules.reverse(), null));
        }
        out.println(json ? Json.pretty(description.json()) : description.text());
        return description.flawed() ? ExitStatus.CHECK_FAILED : ExitStatus.DONE;
    }

    private Description describe(RuleSet rules, @Nullable Path leafFile) throws IOException {
        long startNs = System.nanoTime();
        try (CompiledPolicy policy = CompiledPolicy.compile(rules, algorithm, options)) {
            Description description = new Description(policy, algorithm, (System.nanoTime() - startNs) / 1e9);
            if (leafFile != null) {
                BadCase badCase = BadCase.of(policy, options.seed());
                LeafFile.write(badCase, leafFile);
                description.addLeafFile(leafFile, badCase);
            }
            if (verify) {
                description.addProof(Verification.flaw(policy));
            }
            return description;
        }
    }
}
