package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.syntax.Tokens;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows a banner to its end, since its prose may start a line with "permit". */
record Banner(int line, String delimiter) {
    /** The banner that a line leaves open. Cisco's run to the next delimiter, Arista's to EOF, and an ASA's have one line. */
    static @Nullable Banner openedBy(ConfigLine line, Router router) {
        List<String> words = Tokens.split(line.text(), "");
        String body = String.join(" ", words.subList(Math.min(2, words.size()), words.size()));
        if (router.isAsa() || (body.length() > 1 && Character.isLetterOrDigit(body.charAt(0)))) {
            return null;
        }
        String delimiter = body.isEmpty() ? "EOF" : body.substring(0, body.regionMatches(true, 0, "^C", 0, 2) ? 2 : 1);
        return body.indexOf(delimiter, 1) > 0 ? null : new Banner(line.number(), delimiter);
    }

    /** Lines that start with '#' are dropped as comments, so the end of such a banner cannot be seen. */
    boolean hasVisibleEnd() {
        return !delimiter.equals("#");
    }

    boolean endsAt(String text) {
        return text.contains(delimiter);
    }
}
