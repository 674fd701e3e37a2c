package io.bitcuts.classifier;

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
}
