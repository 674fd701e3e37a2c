package io.bitcuts.rules.format.chains;

import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Condition.Recent.Verb;
import io.bitcuts.rules.guard.Grouping;
import io.bitcuts.rules.guard.Guard;
import java.util.List;

/**
 * The members that rules add to a set as packets come. They are kept as {@code recent} keeps its addresses.
 *
 * @param lifetimeSeconds 0 for ever
 */
public record DynamicSet(String name, long lifetimeSeconds, Grouping grouping) {
    public Condition contains() {
        return new Condition.Recent(name, Verb.CHECK, false, lifetimeSeconds, 0, grouping);
    }

    /** Adds the packet's key. Only with {@code renews} does a member's lifetime start again. */
    public Condition add(boolean renews) {
        Condition note = new Condition.Recent(name, Verb.SET, false, 0, 0, grouping);
        return renews ? note : Condition.anyOf(List.of(contains(), note));
    }

    /** It holds whether the key was a member or not. */
    public Condition delete() {
        return new Condition.Not(List.of(new Condition.Recent(name, Verb.REMOVE, false, 0, 0, grouping), Guard.NEVER));
    }
}
