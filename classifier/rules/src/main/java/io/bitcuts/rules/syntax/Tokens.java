package io.bitcuts.rules.syntax;

import io.bitcuts.rules.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** A cursor over the words of one line. */
public final class Tokens {
    private static final int MAX_QUOTED_CHARACTERS = 60;
    private static final Pattern ADDRESS_LIKE = Pattern.compile("\\d\\.\\w{1,3}\\.\\d|::|:\\w{1,4}:\\w{1,4}:|\\./\\d");

    private final List<String> words;
    private int at;

    public Tokens(List<String> words) {
        this.words = words;
    }

    public static Tokens of(String line) {
        return new Tokens(split(line, ""));
    }

    /** Splits at white space and at any of the further separators. */
    public static List<String> split(String line, String separators) {
        List<String> words = new ArrayList<>(12);
        int start = 0;
        for (int at = 0; at <= line.length(); at++) {
            if (at == line.length() || line.charAt(at) <= ' ' || separators.indexOf(line.charAt(at)) >= 0) {
                if (at > start) {
                    words.add(line.substring(start, at));
                }
                start = at + 1;
            }
        }
        return words;
    }

    /** The part of a line before the first of some comment marks. */
    public static String before(String line, String marks) {
        int end = line.length();
        for (int mark = 0; mark < marks.length(); mark++) {
            int found = line.indexOf(marks.charAt(mark));
            end = found < 0 ? end : Math.min(end, found);
        }
        return line.substring(0, end);
    }

    /** Whether a line is prose or column headings, and cannot be a mistyped rule or header. */
    public static boolean isTitle(String line) {
        List<String> words = split(line, ",;\"=*[");
        long numbers = words.stream().filter(Numbers::startsWithDigit).count();
        return !words.isEmpty()
                && Character.isLetter(words.getFirst().charAt(0))
                && numbers < 4
                && !ADDRESS_LIKE.matcher(line).find();
    }

    /** A user's text, cut to fit a message. */
    public static String quote(String text) {
        boolean fits = text.length() <= MAX_QUOTED_CHARACTERS;
        return "'" + (fits ? text : text.substring(0, MAX_QUOTED_CHARACTERS) + "...") + "'";
    }

    public static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    public boolean hasNext() {
        return at < words.size();
    }

    /** The next word, which stays; empty at the end. */
    public String peek() {
        return peek(0);
    }

    public String peek(int ahead) {
        return at + ahead < words.size() ? words.get(at + ahead) : "";
    }

    /** Takes the next word. {@code expected} says what is missing if there is none. */
    public String next(String expected) {
        if (!hasNext()) {
            throw new InputException("the line ends where " + expected + " should follow");
        }
        return words.get(at++);
    }

    /** Takes the next word if it is this one, in any letter case. */
    public boolean accept(String word) {
        boolean found = hasNext() && words.get(at).equalsIgnoreCase(word);
        at += found ? 1 : 0;
        return found;
    }

    public void expectEnd() {
        if (hasNext()) {
            throw new InputException("unexpected " + quote(peek()));
        }
    }
}
