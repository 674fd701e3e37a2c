package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Splits a line as iptables-restore does. A quoted word keeps its opening quote, so it never passes for an option. */
final class Arguments {
    private static final Pattern COUNTERS = Pattern.compile("\\[\\d+:\\d+]");

    static final Set<String> TARGET_OPTIONS = Set.of("-j", "--jump", "-g", "--goto");

    private Arguments() {}

    /** The words, without the leading {@code [packets:bytes]} and a trailing comment. */
    static List<String> of(String line) {
        List<String> words = line.indexOf('"') < 0 ? Tokens.split(line, "") : quoted(line);
        int start = !words.isEmpty() && COUNTERS.matcher(words.getFirst()).matches() ? 1 : 0;
        int end = start;
        while (end < words.size()
                && !(words.get(end).startsWith("#") && (end == 0 || !takesText(words.get(end - 1))))) {
            end++;
        }
        // To iptables this is no comment, and it must not take the rule's target with it.
        boolean hidesTarget = end > start
                && end < words.size()
                && Collections.disjoint(words.subList(start, end), TARGET_OPTIONS)
                && !Collections.disjoint(words.subList(end, words.size()), TARGET_OPTIONS)
                && Set.of("-A", "-I", "-R").contains(words.get(start));
        return words.subList(start, hidesTarget ? words.size() : end);
    }

    private static boolean takesText(String option) {
        return option.equals("--comment")
                || option.equals("--string")
                || option.endsWith("name")
                || option.endsWith("-prefix");
    }

    /** For a line that may never be read as a rule, and so must not refuse the file. */
    static List<String> leniently(String line) {
        try {
            return of(line);
        } catch (InputException neverEnds) {
            return of(line.replace('"', ' '));
        }
    }

    private static List<String> quoted(String line) {
        List<String> words = new ArrayList<>();
        StringBuilder word = new StringBuilder();
        boolean inQuotes = false;
        for (int at = 0; at < line.length(); at++) {
            char next = line.charAt(at);
            if (inQuotes && next == '\\' && at + 1 < line.length()) {
                word.append(line.charAt(++at));
            } else if (next == '"') {
                inQuotes = !inQuotes;
                word.append(word.isEmpty() ? "\"" : "");
            } else if (inQuotes || next > ' ') {
                word.append(next);
            } else if (!word.isEmpty()) {
                words.add(word.toString());
                word.setLength(0);
            }
        }
        if (inQuotes) {
            throw new InputException("a quotation never ends");
        }
        if (!word.isEmpty()) {
            words.add(word.toString());
        }
        return words;
    }

    static String value(Tokens words, String option) {
        String word = words.next("the value of " + option);
        return word.startsWith("\"") ? word.substring(1) : word;
    }
}
