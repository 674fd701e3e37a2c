package io.bitcuts.rules.guard;

import java.util.List;
import java.util.Set;

/** One step of a {@link Guard}. An effect is a condition that always holds. */
public sealed interface Condition {
    static Condition not(Condition condition) {
        return condition instanceof Not(List<Condition> inner) && inner.size() == 1
                ? inner.getFirst()
                : new Not(List.of(condition));
    }

    static Condition anyOf(List<Condition> choices) {
        return choices.size() == 1
                ? choices.getFirst()
                : new Not(choices.stream().map(Condition::not).toList());
    }

    static Condition between(Field field, long low, long high) {
        return new Within(field, -1, List.of(new Span(low, high)));
    }

    static Condition masked(Field field, long value, long mask) {
        return new Within(field, mask, List.of(new Span(value & mask, value & mask)));
    }

    /** Takes the protocol number of an IPv6 extension header. */
    static Condition hasHeader(int protocol) {
        return masked(Field.EXTENSION_HEADERS, -1, Field.extensionBit(protocol));
    }

    static Condition inState(Set<ConnectionState> states) {
        return new Within(
                Field.STATE,
                -1,
                states.stream()
                        .sorted()
                        .map(state -> new Span(state.ordinal(), state.ordinal()))
                        .toList());
    }

    /** Whether it needs the connection tracker. */
    default boolean tracks() {
        return this instanceof ConnectionsAbove || (this instanceof Within within && within.field() == Field.STATE);
    }

    /** Whether a packet's verdict can depend on the packets before it, or on the clock. */
    default boolean dependsOnHistory() {
        return tracks()
                || this instanceof UnderRate
                || this instanceof Recent
                || (this instanceof Within within && within.field().isTime());
    }

    /** Both ends are included. */
    record Span(long low, long high) {}

    /** The field, under a mask, is in one of the spans. */
    record Within(Field field, long mask, List<Span> spans) implements Condition {}

    /** Runs the conditions in order, and holds as soon as one fails. */
    record Not(List<Condition> conditions) implements Condition {}

    /** One of the packet's addresses is in an {@link AddressSet} of the rule set. */
    record InSet(String name, boolean destination) implements Condition {}

    /** The packet's mark becomes {@code mark & ~cleared ^ flipped}. */
    record SetMark(long cleared, long flipped) implements Condition {}

    /** Notes that a packet took a guarded jump or return, for the entries after it. Flags start clear. */
    record SetFlag(int flag, boolean on) implements Condition {
        public static final int MAX_FLAGS = 4096;
    }

    record HasFlag(int flag) implements Condition {}

    /** The packet's state becomes UNTRACKED, and it opens no connection. */
    record Untrack() implements Condition {}

    /**
     * Takes a token from the bucket of the packet's group, and fails if there is none. A bucket starts full. Equal
     * conditions share their buckets, across rules, directions and reloads.
     *
     * @param name tells apart limits that must not share
     * @param amount the tokens that come in each period
     * @param burst the tokens that a bucket holds
     * @param bytes whether a packet takes a token for each byte of its IP length
     */
    record UnderRate(String name, long amount, long periodSeconds, long burst, boolean bytes, Grouping grouping)
            implements Condition {}

    /**
     * The kernel's {@code recent} match, on the list of this name. Its negation decides whether UPDATE records the
     * packet, so it is a part of it.
     *
     * @param seconds how far back hits count; 0 for ever
     * @param hits how many there must be; 0 as 1
     * @param sameTtl whether an address counts as listed only for the TTL with which it was first seen
     */
    record Recent(String name, Verb verb, boolean negated, long seconds, int hits, Grouping grouping, boolean sameTtl)
            implements Condition {
        public static final int MAX_HITS = 255;

        public Recent(String name, Verb verb, boolean negated, long seconds, int hits, Grouping grouping) {
            this(name, verb, negated, seconds, hits, grouping, false);
        }

        public enum Verb {
            SET,
            CHECK,
            UPDATE,
            REMOVE
        }
    }

    /** The kernel's {@code connlimit}: more open connections of the packet's group than this have come here, its own too. */
    record ConnectionsAbove(String name, long count, Grouping grouping) implements Condition {}
}
