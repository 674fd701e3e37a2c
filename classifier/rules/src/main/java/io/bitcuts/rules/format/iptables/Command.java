package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Tokens;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One line that changes a table.
 *
 * @param letter that of the command's short form, in lower case
 * @param table what {@code -t} names before the command
 * @param version the {@code -4} or {@code -6} that stands before the command
 * @param rest the words after the command
 */
record Command(char letter, @Nullable String table, List<String> version, List<String> rest) {
    private static final Map<String, Character> LONG_FORMS = Map.of(
            "--append",
            'a',
            "--insert",
            'i',
            "--replace",
            'r',
            "--delete",
            'd',
            "--new-chain",
            'n',
            "--new",
            'n',
            "--delete-chain",
            'x',
            "--policy",
            'p',
            "--flush",
            'f',
            "--zero",
            'z');

    /** Null if the words are no command that is replayed. */
    static @Nullable Command of(List<String> words) {
        String table = null;
        List<String> version = List.of();
        for (int at = 0; at < words.size(); at++) {
            String word = Tokens.lower(words.get(at));
            switch (word) {
                case "-4", "-6", "--ipv4", "--ipv6" -> version = List.of(word);
                case "-t", "--table" -> table = ++at < words.size() ? Tokens.lower(words.get(at)) : null;
                default -> {
                    boolean isShort =
                            word.length() == 2 && word.charAt(0) == '-' && LONG_FORMS.containsValue(word.charAt(1));
                    Character letter = isShort ? Character.valueOf(word.charAt(1)) : LONG_FORMS.get(word);
                    return letter == null
                            ? null
                            : new Command(letter, table, version, words.subList(at + 1, words.size()));
                }
            }
        }
        return null;
    }

    boolean addsRule() {
        return letter == 'a' || letter == 'i' || letter == 'r';
    }

    /** The position that follows the chain, from 1, or 0 if there is none. */
    int position(int last) {
        if (letter == 'a' || rest.size() < 2 || !Numbers.isDecimal(rest.get(1))) {
            return 0;
        }
        return Math.max(1, (int) Literals.number(rest.get(1), last, "position"));
    }

    /** The rule's own words. */
    List<String> specification() {
        List<String> own = rest.subList(Math.min(rest.size(), position(Integer.MAX_VALUE) > 0 ? 2 : 1), rest.size());
        return version.isEmpty()
                ? own
                : Stream.concat(version.stream(), own.stream()).toList();
    }
}
