package io.bitcuts.cli.check;

import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.cli.common.RuleFlags;
import io.bitcuts.rules.check.RuleCheck;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.text.TextLines;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Json;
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

    @Option(names = "--json", description = "Print one JSON object.")
    boolean json;

    @Override
    public Integer call() {
        ChainFlow flow = new ChainFlow();
        RuleSet rules = RuleFiles.read(TextLines.open(rulesFile), ruleFlags.options(), flow);
        rules.warnings().forEach(warning -> RuleFlags.warn(warning, err()));
        RuleCheck.Result result = RuleCheck.run(rules, flow);
        if (json) {
            out().println(Json.pretty(CheckReport.of(rules, result)));
        } else {
            result.findings().forEach(finding -> out().print(FindingText.of(finding, rules) + "\n"));
            out().println(summary(rules, result));
        }
        return result.findings().isEmpty() ? ExitStatus.DONE : ExitStatus.CHECK_FAILED;
    }

    private static String summary(RuleSet rules, RuleCheck.Result result) {
        int count = rules.rules().size();
        return rules.name() + ": " + count + (count == 1 ? " rule" : " rules") + " (" + rules.format() + "), "
                + (result.checkedRules() < count ? result.checkedRules() + " in force, " : "")
                + (result.findings().isEmpty()
                        ? "no findings"
                        : result.findings().size() + " can never match");
    }
}
