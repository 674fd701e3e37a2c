package io.bitcuts.dataplane.control;

import io.bitcuts.classifier.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * On what terms a client wants a change.
 *
 * @param expected the revision or digest that the running rules must have, or null for any
 * @param dryRun whether only to find out if it would be accepted
 */
record Terms(@Nullable String expected, boolean dryRun) {
    static final Terms UNCONDITIONAL = new Terms(null, false);

    /** Someone else changed the rules first. */
    static final class Overtaken extends BadInputException {
        Overtaken(String message) {
            super(message);
        }
    }
}
