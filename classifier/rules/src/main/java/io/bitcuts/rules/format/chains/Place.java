package io.bitcuts.rules.format.chains;

/**
 * Where a statement stands.
 *
 * @param line in the file that the user named; for an included statement, that of the outermost include
 * @param within for an included statement, its own file and line, and otherwise empty
 */
public record Place(int line, String within) {
    public static Place at(int line) {
        return new Place(line, "");
    }

    /** A message about the statement, to be reported at {@link #line}. */
    public String say(String message) {
        return within.isEmpty() ? message : within + ": " + message;
    }
}
