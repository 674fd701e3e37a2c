package io.bitcuts.cli.check;

import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.cli.common.DirectionFlags;
import io.bitcuts.cli.common.RuleFlags;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Reports a rule file's errors, and its rules that can never match. */
@Command(
        name = "check",
        description = "Checks a rule file's syntax, and lists the rules that can never match. Exits 1 if there are any."
                + " Unless one is named, it examines every list or chain, and says what to run.",
        footer = "  bitcuts check configs/router.acl")
public final class CheckCommand extends BaseCommand {
    @Parameters(index = "0", paramLabel = "RULES", description = "The rule file.")
    Path rulesFile;

    @Mixin
    RuleFlags ruleFlags;

    @Mixin
    DirectionFlags directionFlags;

    @Option(names = "--json", description = "Print one JSON object.")
    boolean json;

    @Override
    public Integer call() {
        return new FileCheck(out(), err(), json).run(rulesFile, ruleFlags, directionFlags.options());
    }
}
