package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.syntax.Tokens;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A word, a sign, a quoted string, or braces with what they hold.
 *
 * @param block the statements in the braces, if these are braces
 */
record Token(String text, boolean quoted, @Nullable List<Statement> block) {
    static final Token END = word("");

    static Token word(String text) {
        return new Token(text, false, null);
    }

    /** In lower case. A string is never a keyword. */
    String keyword() {
        return quoted ? "\"" : Tokens.lower(text);
    }
}
