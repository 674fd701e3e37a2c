package io.bitcuts.rules.format.iptables;

import org.jspecify.annotations.Nullable;

/**
 * A rule once read.
 *
 * @param callee where a jump or a goto leads
 * @param warning what to tell the user if the rule is in force; may be empty
 */
record ChainRule(
        int number,
        int line,
        Conditions match,
        Target target,
        @Nullable Chain callee,
        String warning) {
    /** What a matching packet does next. */
    enum Target {
        ACCEPT,
        DROP,
        RETURN,
        JUMP,
        GOTO,
        /** It goes on to the next rule, as after LOG. */
        NONE
    }

    /** Whether a matching packet skips the rest of the chain without being decided here. */
    boolean leavesChain() {
        return target == Target.RETURN || target == Target.GOTO;
    }
}
