package io.bitcuts.cli.check;

import io.bitcuts.cli.common.RuleFlags;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.check.RuleCheck;
import io.bitcuts.rules.files.DirectionOptions;
import io.bitcuts.rules.files.DirectionReader;
import io.bitcuts.rules.files.StoredRuleFile;
import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Json;
import java.io.PrintWriter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks each list or chain of a file on its own, so that one that is refused hides nothing of the others. */
final class Survey {
    /** One way to read the file, and the flags that choose it. */
    record Part(List<String> flags, ReadOptions options) {}

    /** What {@code check --json} prints. */
    record Report(String rules, List<Outcome> parts, List<Advice.Command> commands) {}

    /** Has a result, or else errors. */
    record Outcome(List<String> flags, @Nullable CheckReport result, List<String> errors) {}

    private final StoredRuleFile file;
    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean json;
    private final Set<String> warned = new HashSet<>();

    Survey(StoredRuleFile file, PrintWriter out, PrintWriter err, boolean json) {
        this.file = file;
        this.out = out;
        this.err = err;
        this.json = json;
    }

    /** None if the options leave no choice. */
    static List<Part> parts(StoredRuleFile file, ReadOptions options) {
        List<String> lists = options.acl() == null ? file.lists(options) : List.of();
        return lists.size() < 2
                ? List.of()
                : lists.stream()
                        .map(name -> new Part(List.of("--acl", name), options.withAcl(name)))
                        .toList();
    }

    /** Returns the exit status. */
    int run(List<Part> parts) {
        List<Outcome> outcomes = parts.stream().map(this::examine).toList();
        List<List<String>> loading = outcomes.stream()
                .filter(outcome -> outcome.result() != null)
                .map(Outcome::flags)
                .toList();
        List<Advice.Command> commands = Advice.of(file, loading);
        if (json) {
            out.println(Json.pretty(new Report(file.name(), outcomes, commands)));
        } else {
            commands.forEach(command -> out.println("For " + command.purpose() + ", run:\n    " + command.line()));
        }
        if (loading.size() < parts.size()) {
            return ExitStatus.BAD_INPUT;
        }
        return outcomes.stream()
                        .map(Outcome::result)
                        .allMatch(result -> result != null && result.findings().isEmpty())
                ? ExitStatus.DONE
                : ExitStatus.CHECK_FAILED;
    }

    private Outcome examine(Part part) {
        String label = Advice.typed(part.flags()) + ": ";
        try {
            Directions<ChainFlow> flows = Directions.each(_ -> new ChainFlow());
            Directions<RuleSet> rules =
                    new DirectionReader(part.options(), DirectionOptions.DEFAULTS, null, flows).read(file);
            Directions<RuleCheck.Result> results = RuleCheck.run(rules, flows);
            CheckReport report = CheckReport.of(rules, results);
            report.warnings().stream().filter(warned::add).forEach(warning -> RuleFlags.warn(warning, err));
            if (!json) {
                new CheckPrinter(out, false).printFindings(rules.forward(), results.forward(), label);
            }
            return new Outcome(part.flags(), report, List.of());
        } catch (InputException refusal) {
            List<String> errors = String.valueOf(refusal.getMessage()).lines().toList();
            errors.stream().filter(warned::add).forEach(error -> err.println("bitcuts: " + error));
            if (!json) {
                out.println(label + file.name() + ": refused");
            }
            return new Outcome(part.flags(), null, errors);
        }
    }
}
