package io.bitcuts.classifier.internal.format;

import io.bitcuts.classifier.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** One file's errors and warnings, gathered so that the user can mend them in one go. */
public final class Messages {
    private record Problem(int line, String cause) {}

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
        try {
            step.run();
        } catch (BadInputException bad) {
            error(line, String.valueOf(bad.getMessage()));
        }
    }

    public void error(int line, String cause) {
        if (errors.size() == Limits.MAX_MESSAGES) {
            throw new BadInputException(report() + "\n" + name + ": stopped after " + errors.size() + " errors");
        }
        errors.add(new Problem(line, cause));
    }

    public void throwIfErrors() {
        if (!errors.isEmpty()) {
            throw new BadInputException(report());
        }
    }

    /** An error of the file as a whole. */
    public BadInputException failure(String cause) {
        return new BadInputException(name + ": " + cause);
    }

    private String report() {
        return errors.stream()
                .sorted(Comparator.comparingInt(Problem::line))
                .map(problem -> name + ":" + problem.line() + ": " + problem.cause())
                .collect(Collectors.joining("\n"));
    }

    public void warn(int line, String text) {
        if (warnings.size() < Limits.MAX_MESSAGES + saidOnce.size()) {
            warnings.add(name + ":" + line + ": " + text);
        } else {
            warningsLeftOut++;
        }
    }

    /** Warns at the first line that gives cause. */
    public void warnOnce(int line, String text) {
        if (saidOnce.add(text)) {
            warnings.add(name + ":" + line + ": " + text);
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
