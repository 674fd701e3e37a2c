package io.bitcuts.cli.check;

import io.bitcuts.cli.common.DirectionFlags;
import io.bitcuts.cli.common.RuleFlags;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.check.RuleCheck;
import io.bitcuts.rules.files.DirectionOptions;
import io.bitcuts.rules.files.DirectionReader;
import io.bitcuts.rules.files.StoredRuleFile;
import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;

/** Checks the rules that the flags choose or, if they leave the choice open, every list or chain of the file. */
record FileCheck(PrintWriter out, PrintWriter err, boolean json) {
    /** Returns the exit status. */
    int run(Path path, RuleFlags flags, DirectionOptions directions) {
        Directions<ChainFlow> flows = Directions.each(_ -> new ChainFlow());
        DirectionReader reader = new DirectionReader(flags.options(), directions, null, flows);
        if (!directions.equals(DirectionOptions.DEFAULTS)) {
            return print(reader.read(path), flows);
        }
        try (StoredRuleFile file = StoredRuleFile.open(path)) {
            Directions<RuleSet> rules;
            try {
                rules = reader.read(file);
            } catch (InputException refusal) {
                List<Part> parts = Part.of(file, flags.options());
                if (parts.isEmpty()) {
                    throw refusal;
                }
                return new Survey(file, out, err, json).run(parts, flags.arguments());
            }
            return print(rules, flows);
        }
    }

    private int print(Directions<RuleSet> rules, Directions<ChainFlow> flows) {
        return new CheckPrinter(out, json).print(DirectionFlags.warnOf(rules, err), RuleCheck.run(rules, flows));
    }
}
