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
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks each list or chain of a file on its own, so that one that is refused hides nothing of the others. */
final class Survey {
    /** What {@code check --json} prints. */
    record Report(String rules, List<Outcome> parts, List<Advice.Command> commands) {}

    /** Has a result, or else errors. */
    record Outcome(List<String> flags, @Nullable CheckReport result, List<String> errors) {}

    private final StoredRuleFile file;
    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean json;
    private final Set<String> refused = new HashSet<>();
    private final Set<String> warned = new HashSet<>();

    Survey(StoredRuleFile file, PrintWriter out, PrintWriter err, boolean json) {
        this.file = file;
        this.out = out;
        this.err = err;
        this.json = json;
    }

    /** Returns the exit status. {@code given} has the user's flags. */
    int run(List<Part> parts, List<String> given) {
        List<Outcome> outcomes = parts.stream().map(this::examine).toList();
        List<Part> loading =
                parts.stream().filter(part -> !refused.contains(part.name())).toList();
        List<Advice.Command> commands = new Advice(file, given).commands(loading, refused);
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
            Directions<RuleSet> rules = null;
            List<RuleCheck.Result> readings = new ArrayList<>();
            for (ReadOptions options : part.readings()) {
                Directions<ChainFlow> flows = Directions.each(_ -> new ChainFlow());
                Directions<RuleSet> read =
                        new DirectionReader(options, DirectionOptions.DEFAULTS, null, flows).read(file);
                readings.add(RuleCheck.run(read, flows).forward());
                read.forward().warnings().stream().filter(warned::add).forEach(warning -> RuleFlags.warn(warning, err));
                rules = rules == null ? read : rules;
            }
            Directions<RuleCheck.Result> results = Directions.both(RuleCheck.Result.ofAll(readings));
            CheckReport report = CheckReport.of(Objects.requireNonNull(rules), results);
            report.warnings().stream().filter(warned::add).forEach(warning -> RuleFlags.warn(warning, err));
            if (!json) {
                new CheckPrinter(out, false).printFindings(rules.forward(), results.forward(), label);
            }
            return new Outcome(part.flags(), report, List.of());
        } catch (InputException refusal) {
            refused.add(part.name());
            List<String> errors = String.valueOf(refusal.getMessage()).lines().toList();
            errors.stream().filter(warned::add).forEach(error -> err.println("bitcuts: " + error));
            if (!json) {
                out.println(label + file.name() + ": refused");
            }
            return new Outcome(part.flags(), null, errors);
        }
    }
}
