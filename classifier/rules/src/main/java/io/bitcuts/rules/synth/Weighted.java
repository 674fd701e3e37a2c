package io.bitcuts.rules.synth;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Choices with weights. */
final class Weighted<T> {
    private final List<T> tickets = new ArrayList<>();

    /** The table is words such as {@code choice:weight}. */
    Weighted(String table, Function<String, T> parser) {
        Pattern.compile("\\s+").splitAsStream(table.strip()).forEach(row -> {
            int colon = row.lastIndexOf(':');
            T choice = parser.apply(row.substring(0, colon));
            for (int weight = Integer.parseInt(row.substring(colon + 1)); weight > 0; weight--) {
                tickets.add(choice);
            }
        });
    }

    T draw(Random random) {
        return tickets.get(random.nextInt(tickets.size()));
    }
}
