package io.bitcuts.rules.guard;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What must hold, besides its box, for an entry to decide. The conditions run in order until one fails, and then the
 * packet goes on to later entries. Neighbouring entries of one rule with equal guards run it once for a packet.
 */
public record Guard(List<Condition> conditions) {
    public static final Condition NEVER = new Condition.Not(List.of());

    public Guard {
        conditions = List.copyOf(conditions);
    }

    /** Null if there are no conditions, as an entry takes it. */
    public static @Nullable Guard of(List<Condition> conditions) {
        return conditions.isEmpty() ? null : new Guard(conditions);
    }

    /** Runs the conditions for their effects, and lets every packet go on. */
    public static Guard goingOn(List<Condition> conditions) {
        return new Guard(Stream.concat(conditions.stream(), Stream.of(NEVER)).toList());
    }

    public boolean neverHolds() {
        return conditions.contains(NEVER);
    }

    /** Every condition, with those inside a negation. */
    public Stream<Condition> all() {
        return within(conditions);
    }

    private static Stream<Condition> within(List<Condition> conditions) {
        return conditions.stream()
                .flatMap(each -> each instanceof Condition.Not not ? within(not.conditions()) : Stream.of(each));
    }

    @Override
    public String toString() {
        return GuardText.of(conditions);
    }
}
