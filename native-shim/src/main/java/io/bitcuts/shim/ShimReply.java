package io.bitcuts.shim;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** The shim's answer to a question: {@code name=value} pairs split by spaces, so that no layout is shared. */
public record ShimReply(Map<String, String> values) {
    static ShimReply parse(String text) {
        Map<String, String> values = new LinkedHashMap<>();
        for (String pair : text.split(" ", -1)) {
            String[] sides = pair.split("=", 2);
            if (sides.length == 2) {
                values.put(sides[0], sides[1]);
            }
        }
        return new ShimReply(Collections.unmodifiableMap(values));
    }

    public String text(String name) {
        return Objects.requireNonNull(values.get(name), name);
    }

    public int number(String name) {
        return Integer.parseInt(text(name));
    }

    public boolean flag(String name) {
        return !text(name).equals("0");
    }

    /** All values, as counts. */
    public Map<String, Long> counts() {
        Map<String, Long> counts = new LinkedHashMap<>();
        values.forEach((name, value) -> counts.put(name, Long.parseUnsignedLong(value)));
        return counts;
    }
}
