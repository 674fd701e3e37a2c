package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.StoredLines;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows a banner to its end, since its prose may start a line with "permit".
 *
 * @param lastLine where it ends at the latest, since a line that starts with '#' is dropped as a comment
 */
record Banner(int line, String delimiter, int lastLine) {
    /** The banner that a line leaves open. Cisco's run to the next delimiter, Arista's to EOF, and an ASA's have one line. */
    static @Nullable Banner openedBy(ConfigLine line, Router router, StoredLines lines) {
        List<String> words = Tokens.split(line.text(), "");
        int start = line.word(1).matches("[a-z][a-z-]+") ? 2 : 1;
        String body = String.join(" ", words.subList(Math.min(start, words.size()), words.size()));
        if (router.isAsa() || (body.length() > 1 && Character.isLetterOrDigit(body.charAt(0)))) {
            return null;
        }
        String delimiter = body.isEmpty() ? "EOF" : body.substring(0, body.regionMatches(true, 0, "^C", 0, 2) ? 2 : 1);
        int lastLine = delimiter.equals("#") ? lines.commentAfter(line.number()) : Integer.MAX_VALUE;
        return body.indexOf(delimiter, 1) > 0 ? null : new Banner(line.number(), delimiter, lastLine);
    }
}
