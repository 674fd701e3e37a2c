package io.bitcuts.classifier.internal.table;

import io.bitcuts.classifier.BadInputException;

/** An algorithm cannot express a rule set, or cannot fit it in the memory or time allowed. */
public class CannotBuildException extends BadInputException {
    public CannotBuildException(String message) {
        super(message);
    }
}
