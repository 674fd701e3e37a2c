package io.bitcuts.rules.files;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.model.Action;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user says about the two directions of a wire.
 *
 * @param reverse {@code same}, {@code permit}, {@code deny}, or the list or chain for the reverse direction
 * @param reverseFile another rule file for the reverse direction
 * @param interfaces the names by which the rules know the ports, in order
 */
public record DirectionOptions(
        @Nullable String reverse, @Nullable Path reverseFile, List<String> interfaces) {
    public static final DirectionOptions DEFAULTS = new DirectionOptions(null, null, List.of());

    public DirectionOptions {
        interfaces = interfaces.stream().map(String::strip).toList();
        if (interfaces.contains("") || reverse != null && reverse.isBlank()) {
            throw new InputException("--reverse and --interfaces take names, and one of them is empty");
        }
    }

    /** The verdict of {@code --reverse permit} or {@code --reverse deny}; otherwise null. */
    public @Nullable Action reverseAction() {
        return "permit".equalsIgnoreCase(reverse)
                ? Action.PERMIT
                : "deny".equalsIgnoreCase(reverse) ? Action.DENY : null;
    }

    /** The list or chain that {@code --reverse} names, if it names one. */
    public @Nullable String reverseName() {
        return reverseAction() != null || "same".equalsIgnoreCase(reverse) ? null : reverse;
    }

    /** Whether the two directions share one reading of one file. */
    public boolean shared() {
        return reverseAction() == null && reverseName() == null && reverseFile == null && interfaces.size() < 2;
    }

    /** Whether the reverse direction's rules come from the forward direction's file. */
    public boolean oneFile() {
        return reverseAction() == null && reverseFile == null;
    }
}
