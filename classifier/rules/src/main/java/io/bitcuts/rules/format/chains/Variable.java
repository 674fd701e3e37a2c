package io.bitcuts.rules.format.chains;

import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.syntax.Tokens;
import org.jspecify.annotations.Nullable;

/**
 * Something that one rule can change and another can test. A change matters only where such a test follows.
 *
 * @param lasts whether it outlives the packet, so that a test before the change can see it too
 */
public record Variable(String name, boolean lasts) {
    public static final Variable MARK = new Variable("the packet's mark", false);
    public static final Variable STATE = new Variable("the connection state", false);
    public static final Variable TTL = new Variable("the TTL", false);
    public static final Variable TOS = new Variable("the type of service", false);
    public static final Variable CONNECTION_MARK = new Variable("the connection's mark", true);

    /** The header, and counts that rules share. The other direction's rules may test those, so a change always matters. */
    public static final Variable ANYTHING = new Variable("the packet", true);

    public static Variable set(String name) {
        return new Variable("the set " + Tokens.quote(name), true);
    }

    static @Nullable Variable testedBy(Condition condition) {
        return switch (condition) {
            case Condition.InSet inSet -> set(inSet.name());
            case Condition.Within within ->
                switch (within.field()) {
                    case MARK -> MARK;
                    case STATE -> STATE;
                    case TTL -> TTL;
                    case TOS -> TOS;
                    default -> null;
                };
            default -> null;
        };
    }

    static @Nullable Variable changedBy(Condition condition) {
        return switch (condition) {
            case Condition.SetMark _ -> MARK;
            case Condition.Untrack _ -> STATE;
            case Condition.Recent recent when recent.verb() != Condition.Recent.Verb.CHECK -> ANYTHING;
            default -> null;
        };
    }
}
