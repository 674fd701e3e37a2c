package io.bitcuts.dataplane.rules;

import io.bitcuts.rules.InputException;
import org.jspecify.annotations.Nullable;

/**
 * On what terms a client wants a change.
 *
 * @param expected the revision or digest that the running rules must have, or null for any
 * @param dryRun whether only to find out if it would be accepted
 */
public record ChangeOptions(@Nullable String expected, boolean dryRun) {
    public static final ChangeOptions UNCONDITIONAL = new ChangeOptions(null, false);

    /** Someone else changed the rules first. */
    public static final class Overtaken extends InputException {
        Overtaken(String message) {
            super(message);
        }
    }
}
