package io.bitcuts.reports.page;

import io.bitcuts.text.Text;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Names and groups of result rows. */
public final class Labels {
    private static final int LONGEST_FACT = 80;

    private Labels() {}

    /** The parts that are present, with commas between them. */
    public static String join(@Nullable String... parts) {
        return Arrays.stream(parts)
                .filter(part -> part != null && !part.isEmpty())
                .collect(Collectors.joining(", "));
    }

    /** A table's facts in one line, with their camelCase names as words. Long lists are left to the JSON. */
    public static String describe(Map<String, Object> details) {
        return details.entrySet().stream()
                .filter(fact -> String.valueOf(fact.getValue()).length() <= LONGEST_FACT)
                .map(fact -> fact.getKey()
                                .replaceAll("(?=[A-Z])|(?<=[a-z])(?=[0-9])", " ")
                                .toLowerCase(Locale.ROOT) + " "
                        + (fact.getValue() instanceof Double number ? Text.brief(number) : fact.getValue()))
                .collect(Collectors.joining("; "));
    }

    /** Groups rows by a key, in the order in which the keys first appear. */
    public static <T, K> Map<K, List<T>> group(List<T> rows, Function<T, K> key) {
        return rows.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }

    /** A property that is worth showing only where it tells rows apart: it reads as absent if all rows share it. */
    public static <T> Function<T, @Nullable String> ifVaries(List<T> rows, Function<T, @Nullable String> property) {
        boolean varies = rows.stream()
                        .map(row -> Objects.toString(property.apply(row)))
                        .distinct()
                        .count()
                > 1;
        return row -> varies ? property.apply(row) : null;
    }
}
