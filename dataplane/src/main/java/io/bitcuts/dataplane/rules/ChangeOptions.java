package io.bitcuts.dataplane.rules;

import io.bitcuts.rules.InputException;
import org.jspecify.annotations.Nullable;

/**
 * How a client wants a change made.
 *
 * @param expected the revision or digest that the running rules must have, or null for any
 * @param dryRun whether only to find out if it would be accepted
 */
public record ChangeOptions(@Nullable String expected, boolean dryRun) {
    public static final ChangeOptions UNCONDITIONAL = new ChangeOptions(null, false);

    /** Someone else changed the rules first. */
    public static final class Conflict extends InputException {
        Conflict(String message) {
            super(message);
        }
    }
}
