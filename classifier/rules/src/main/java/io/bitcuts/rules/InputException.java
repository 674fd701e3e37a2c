package io.bitcuts.rules;

/** Input that cannot be used. The message names the place and the cause, and is fit to show to a user. */
public class InputException extends RuntimeException {
    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}
