package io.bitcuts.reports.page;

import io.bitcuts.text.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** In a merged report, sets a row against the first one that measured the same thing under another label. */
public final class Baseline<T> {
    private final Map<Object, T> firstOfSubject = new HashMap<>();
    private final Function<T, @Nullable String> label;
    private final Function<T, Object> subject;
    private final Function<T, @Nullable Double> measure;

    public Baseline(
            List<T> rows,
            Function<T, @Nullable String> label,
            Function<T, Object> subject,
            Function<T, @Nullable Double> measure) {
        this.label = label;
        this.subject = subject;
        this.measure = measure;
        rows.forEach(row -> firstOfSubject.putIfAbsent(subject.apply(row), row));
    }

    /** The ratio as a table's cell, which is empty where there is nothing to compare with. */
    public String ratio(T row) {
        T first = firstOfSubject.getOrDefault(subject.apply(row), row);
        Double before = measure.apply(first);
        Double now = measure.apply(row);
        boolean comparable = !Objects.equals(label.apply(first), label.apply(row));
        return comparable && before != null && before > 0 && now != null ? Text.ratio(now / before) : "";
    }
}
