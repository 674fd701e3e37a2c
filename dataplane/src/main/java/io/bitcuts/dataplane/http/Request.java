package io.bitcuts.dataplane.http;

import io.bitcuts.rules.InputException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A whole HTTP request. */
public record Request(
        String method,
        String path,
        Map<String, String> query,
        @Nullable String ifMatch,
        byte[] body) {
    /** A parameter that is true or false, and true if it has no value. */
    public boolean flag(String name) {
        String value = query.getOrDefault(name, "false");
        if (!List.of("", "true", "false").contains(value)) {
            throw new InputException(name + " is true or false, not '" + value + "'");
        }
        return !value.equals("false");
    }

    /** Refuses other parameters, since a mistyped {@code dry-run} must not change anything. */
    public void allowParameters(List<String> known) {
        Set<String> unknown = new TreeSet<>(query.keySet());
        known.forEach(unknown::remove);
        if (!unknown.isEmpty()) {
            throw new InputException("unknown parameter '" + unknown.iterator().next() + "'; this route takes "
                    + (known.isEmpty() ? "none" : String.join(", ", known)));
        }
    }
}
