package io.bitcuts.cli.dataplane;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Guesses which word was meant. */
final class Spelling {
    private Spelling() {}

    static Optional<String> nearest(String typed, List<String> known) {
        return known.stream()
                .filter(word -> distance(typed, word) <= Math.max(2, word.length() / 3)
                        || typed.contains(word)
                        || typed.length() > 3 && word.contains(typed))
                .min(Comparator.comparingInt(word -> distance(typed, word)));
    }

    /** Levenshtein's. */
    private static int distance(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int down = 1; down <= from.length(); down++) {
            int diagonal = row[0];
            row[0] = down;
            for (int across = 1; across <= to.length(); across++) {
                int replaced = diagonal + (from.charAt(down - 1) == to.charAt(across - 1) ? 0 : 1);
                diagonal = row[across];
                row[across] = Math.min(replaced, 1 + Math.min(row[across], row[across - 1]));
            }
        }
        return row[to.length()];
    }
}
