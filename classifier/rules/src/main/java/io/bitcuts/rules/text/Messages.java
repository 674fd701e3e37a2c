package io.bitcuts.rules.text;

import io.bitcuts.rules.InputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** One file's errors and warnings, gathered so that the user can mend them in one go. */
public final class Messages {
    /** In place of a line number, for a message about the whole input. */
    public static final int NO_LINE = 0;

    private record Problem(int line, String cause) {}

    private static final class Fatal extends InputException {
        final transient Messages owner;

        Fatal(Messages owner, String message) {
            super(message);
            this.owner = owner;
        }
    }

    private final String name;
    private final List<Problem> errors = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final Set<String> saidOnce = new HashSet<>();
    private int warningsLeftOut;

    public Messages(String name) {
        this.name = name;
    }

    /** Runs one step of reading a line. Its refusal is noted, and reading goes on unless there are too many. */
    public void attempt(int line, Runnable step) {
        attempt(line, cause -> cause, step);
    }

    /** {@code wording} adds to the cause, as where the line stands in an included file. */
    public void attempt(int line, UnaryOperator<String> wording, Runnable step) {
        try {
            step.run();
        } catch (InputException bad) {
            // What ends another reading, such as that of one rule in a listing, is only this line's error.
            if (bad instanceof Fatal fatal && fatal.owner == this) {
                throw fatal;
            }
            error(line, wording.apply(String.valueOf(bad.getMessage())));
        }
    }

    public void error(int line, String cause) {
        if (errors.size() == Limits.MAX_MESSAGES) {
            throw fatal("stopped after " + errors.size() + " errors");
        }
        errors.add(new Problem(line, cause));
    }

    public void throwIfErrors() {
        if (!errors.isEmpty()) {
            throw new Fatal(this, report());
        }
    }

    /** An error of the file as a whole, after those found so far. It ends the reading. */
    public InputException fatal(String cause) {
        return fatal(NO_LINE, cause);
    }

    public InputException fatal(int line, String cause) {
        return new Fatal(this, (errors.isEmpty() ? "" : report() + "\n") + at(line, cause));
    }

    private String report() {
        return errors.stream()
                .sorted(Comparator.comparingInt(Problem::line))
                .map(problem -> at(problem.line(), problem.cause()))
                .collect(Collectors.joining("\n"));
    }

    private String at(int line, String text) {
        return name + (line == NO_LINE ? "" : ":" + line) + ": " + text;
    }

    public void warn(int line, String text) {
        if (warnings.size() < Limits.MAX_MESSAGES + saidOnce.size()) {
            warnings.add(at(line, text));
        } else {
            warningsLeftOut++;
        }
    }

    /** Warns at the first line that gives cause. */
    public void warnOnce(int line, String text) {
        if (saidOnce.add(text)) {
            warnings.add(at(line, text));
        }
    }

    public List<String> warnings() {
        List<String> all = new ArrayList<>(warnings);
        if (warningsLeftOut > 0) {
            all.add(name + ": " + warningsLeftOut + " more warnings are not shown");
        }
        return List.copyOf(all);
    }
}
