package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The lines under a heading, not yet read: only those that the chosen list needs have to be ones that we can honour. */
class Block {
    /** Something wrong with the block's place in the file. */
    record Fault(int line, String cause) {}

    final String name;
    final int line;
    final List<Rule> lines = new ArrayList<>();
    final List<Fault> faults = new ArrayList<>();

    Block(String name, int line) {
        this.name = name;
        this.line = line;
    }

    void fault(int at, String cause) {
        if (faults.size() < Limits.MAX_MESSAGES && !faults.contains(new Fault(at, cause))) {
            faults.add(new Fault(at, cause));
        }
    }

    /** Reads each line on behalf of a rule, whose error then names the line at fault. */
    void read(String what, Consumer<ConfigLine> reader) {
        if (!faults.isEmpty()) {
            throw new InputException(
                    place(what, faults.getFirst().line()) + faults.getFirst().cause());
        }
        for (Rule each : lines) {
            try {
                reader.accept(ConfigLine.of(each.line(), each.text()));
            } catch (InputException bad) {
                throw new InputException(place(what, each.line()) + bad.getMessage(), bad);
            }
        }
    }

    private String place(String what, int at) {
        return what + " " + Tokens.quote(name) + ", line " + at + ": ";
    }
}
