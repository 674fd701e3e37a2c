package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.syntax.Tokens;

/** VALUE or VALUE/MASK. */
record Masked(long value, long mask) {
    static Masked parse(String text, long max) {
        int slash = text.indexOf('/');
        return new Masked(
                Literals.number(Tokens.before(text, "/"), max, "value"),
                slash < 0 ? max : Literals.number(text.substring(slash + 1), max, "mask"));
    }
}
