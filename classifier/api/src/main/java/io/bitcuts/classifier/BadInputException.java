package io.bitcuts.classifier;

import io.bitcuts.rules.InputException;
import java.util.function.Supplier;

/** Input that cannot be used. The message names the place and the cause, and is fit to show to a user. */
public class BadInputException extends RuntimeException {
    /**
     * Creates the exception.
     *
     * @param message the place and the cause
     */
    public BadInputException(String message) {
        super(message);
    }

    /**
     * Creates the exception.
     *
     * @param message the place and the cause
     * @param cause the failure underneath
     */
    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** Runs a step, and gives its refusal the public type. */
    static <T> T guarding(Supplier<T> step) {
        try {
            return step.get();
        } catch (InputException refusal) {
            throw new BadInputException(String.valueOf(refusal.getMessage()), refusal);
        }
    }
}
