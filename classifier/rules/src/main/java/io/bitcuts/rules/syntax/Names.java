package io.bitcuts.rules.syntax;

import io.bitcuts.rules.InputException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Names for the numbers of one field, in any letter case. */
public final class Names {
    private final String what;
    private final int max;
    private final Map<String, Integer> numbers = new HashMap<>();
    private final Map<Integer, String> names = new HashMap<>();

    /** The table is words such as {@code www=http=80}. A number's first name is the one printed. */
    public Names(String what, int max, String table) {
        this.what = what;
        this.max = max;
        for (String row : Tokens.split(table, "")) {
            int last = row.lastIndexOf('=');
            int number = Integer.parseInt(row.substring(last + 1));
            for (String name : Tokens.split(row.substring(0, last), "=")) {
                numbers.put(name, number);
                names.putIfAbsent(number, name);
            }
        }
    }

    public @Nullable Integer find(String name) {
        return numbers.get(Tokens.lower(name));
    }

    /** Reads a name or a number. */
    public int parse(String word) {
        Integer named = find(word);
        if (named != null) {
            return named;
        }
        if (!Numbers.startsWithDigit(word)) {
            throw new InputException("unknown " + what + " " + Tokens.quote(word));
        }
        return Numbers.parseInt(word, max, what);
    }

    public String nameOf(int number) {
        return names.getOrDefault(number, Integer.toString(number));
    }
}
