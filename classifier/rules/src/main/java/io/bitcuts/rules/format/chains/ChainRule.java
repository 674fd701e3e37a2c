package io.bitcuts.rules.format.chains;

import org.jspecify.annotations.Nullable;

/**
 * A rule once read, or a part of one.
 *
 * @param callee where a jump, a goto or a block leads
 */
public record ChainRule(
        int number,
        Place place,
        Conditions match,
        Target target,
        @Nullable Chain callee) {
    /** What a matching packet does next. */
    public enum Target {
        ACCEPT,
        DROP,
        RETURN,
        JUMP,
        GOTO,
        /** It runs the rest of the same rule, from which a RETURN or a goto leaves the chain that holds the block. */
        BLOCK,
        /** It goes on to the next rule, as after LOG. */
        NONE
    }

    /** Whether a matching packet skips the rest of the chain without being decided here. */
    boolean leavesChain() {
        return target == Target.RETURN || target == Target.GOTO;
    }
}
