package io.bitcuts.cli.check;

import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.cli.common.DirectionFlags;
import io.bitcuts.cli.common.RuleFlags;
import io.bitcuts.rules.check.RuleCheck;
import io.bitcuts.rules.files.DirectionReader;
import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Reports a rule file's errors, and its rules that can never match. */
@Command(
        name = "check",
        description =
                "Checks a rule file's syntax, and lists the rules that can never match. Exits 1 if there are any.",
        footer = "  bitcuts check configs/router.acl --acl EDGE-IN")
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
        Directions<ChainFlow> flows = Directions.each(_ -> new ChainFlow());
        DirectionReader reader = new DirectionReader(ruleFlags.options(), directionFlags.options(), null, flows);
        Directions<RuleSet> rules = DirectionFlags.load(rulesFile, reader, err());
        return new CheckPrinter(out(), json).print(rules, RuleCheck.run(rules, flows));
    }
}
