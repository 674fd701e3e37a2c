package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.InputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Splits a line. A range, a prefix and a rate stay one word each, since only their type can tell how to part them. */
final class Lexer {
    private static final String SIGNS = "{};,=!<>&|^()+";

    /** An old nft lists what it cannot translate from iptables as a comment, and the rule's verdict with it. */
    private static final Pattern HIDDEN_REST = Pattern.compile("counter packets \\d+ bytes \\d+");

    /** Takes a token, and the text that it was, with the space before it. */
    interface Sink {
        void accept(Token token, String written);
    }

    private Lexer() {}

    /** Says whether the line ends in a backslash. */
    static boolean split(String line, Sink sink) {
        int at = 0;
        while (true) {
            int gap = at;
            while (at < line.length() && line.charAt(at) <= ' ') {
                at++;
            }
            if (at == line.length() || (at == line.length() - 1 && line.charAt(at) == '\\')) {
                return at < line.length();
            }
            char first = line.charAt(at);
            if (first == '#') {
                Matcher rest = HIDDEN_REST.matcher(line).region(at, line.length());
                if (!rest.find()) {
                    return false;
                }
                Stream.of("xt", "match", "comment-out").forEach(word -> sink.accept(Token.word(word), ""));
                at = rest.start();
                continue;
            }
            int end = first == '"'
                    ? line.indexOf('"', at + 1) + 1
                    : SIGNS.indexOf(first) >= 0 ? endOfSign(line, at) : endOfWord(line, at);
            if (end == 0) {
                throw new InputException("a quotation never ends");
            }
            String text = line.substring(at, end);
            sink.accept(
                    first == '"' ? new Token(text.substring(1, text.length() - 1), true, null) : Token.word(text),
                    gap == at && at > 0 ? text : " " + text);
            at = end;
        }
    }

    private static int endOfSign(String line, int at) {
        return at + (Stream.of("==", "!=", "<=", ">=", "<<", ">>").anyMatch(sign -> line.startsWith(sign, at)) ? 2 : 1);
    }

    private static int endOfWord(String line, int start) {
        int end = start + 1;
        while (end < line.length() && isWordCharacter(line, end)) {
            end++;
        }
        // A colon parts a map's key from its value, unless it is inside an address or a time.
        int colon = start + line.substring(start, end).lastIndexOf(':');
        if (colon < start) {
            return end;
        }
        boolean alone = line.indexOf(':', start) == colon;
        boolean parts = colon == end - 1
                ? alone || line.charAt(colon - 1) != ':'
                : alone && !Character.isDigit(line.charAt(colon + 1));
        return !parts ? end : colon == start ? start + 1 : colon;
    }

    private static boolean isWordCharacter(String line, int at) {
        char next = line.charAt(at);
        return next > ' '
                && SIGNS.indexOf(next) < 0
                && next != '"'
                && next != '#'
                && next != '$'
                && !(next == '\\' && at == line.length() - 1);
    }
}
