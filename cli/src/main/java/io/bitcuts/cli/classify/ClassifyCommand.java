package io.bitcuts.cli.classify;

import io.bitcuts.classifier.internal.algorithm.Algorithm;
import io.bitcuts.classifier.internal.format.TextLines;
import io.bitcuts.classifier.internal.format.Traces;
import io.bitcuts.classifier.internal.policy.CompiledPolicy;
import io.bitcuts.classifier.internal.rule.Space;
import io.bitcuts.classifier.internal.rule.Verdict;
import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.cli.common.BuildFlags;
import io.bitcuts.cli.common.ExitStatus;
import io.bitcuts.cli.common.RuleFlags;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the verdict for each header of a trace. */
@Command(
        name = "classify",
        description = "Prints the deciding rule and the action for each header of a trace.",
        footer = "  echo '192.0.2.1 198.51.100.7 40000 443 tcp' | bitcuts classify configs/acl-1k.rules -")
public final class ClassifyCommand extends BaseCommand {
    @Parameters(index = "0", paramLabel = "RULES", description = "The rule file.")
    Path rulesFile;

    @Parameters(index = "1", paramLabel = "INPUT", description = "A trace; - is standard input.")
    Path input;

    @Option(names = "--algorithm", paramLabel = "A", description = "The classifier (default: bitcuts).")
    Algorithm algorithm = Algorithm.BITCUTS;

    @Mixin
    RuleFlags ruleFlags;

    @Mixin
    BuildFlags buildFlags;

    @Override
    public Integer call() {
        try (CompiledPolicy policy =
                        CompiledPolicy.compile(ruleFlags.load(rulesFile, err()), algorithm, buildFlags.options(err()));
                TextLines lines = input.toString().equals("-")
                        ? TextLines.of("standard input", System.in, Long.MAX_VALUE)
                        : TextLines.open(input, Long.MAX_VALUE)) {
            Traces.forEach(
                    lines,
                    key -> {
                        int verdict = policy.decide(Space.whole(key.family()), key);
                        out().print(
                                        Verdict.rule(verdict) == Verdict.NO_RULE
                                                ? "-\t" + Verdict.action(verdict) + "\tdefault\n"
                                                : Verdict.rule(verdict) + "\t" + Verdict.action(verdict) + "\n");
                    },
                    warning -> RuleFlags.warn(warning, err()));
        }
        return ExitStatus.DONE;
    }
}
