package io.bitcuts.tables.table;

import io.bitcuts.rules.InputException;

/** An algorithm cannot express a rule set, or cannot fit it in the memory or time allowed. */
public class CannotBuildException extends InputException {
    public CannotBuildException(String message) {
        super(message);
    }
}
