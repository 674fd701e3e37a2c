package io.bitcuts.rules.model;

import java.util.List;
import java.util.function.Function;

/**
 * A value for each {@link Direction}.
 *
 * @param shared whether one value serves both, so that a change to it is a change to both. Directions that are not
 *     shared change apart, though they may start with the same object.
 */
public record Directions<T>(T forward, T reverse, boolean shared) {
    public static <T> Directions<T> both(T value) {
        return new Directions<>(value, value, true);
    }

    public static <T> Directions<T> of(T forward, T reverse) {
        return new Directions<>(forward, reverse, false);
    }

    public static <T> Directions<T> each(Function<Direction, T> value) {
        return of(value.apply(Direction.FORWARD), value.apply(Direction.REVERSE));
    }

    public T get(Direction direction) {
        return direction == Direction.FORWARD ? forward : reverse;
    }

    /** The directions that have a value of their own: forward alone, if it is shared. */
    public List<Direction> owners() {
        return shared ? List.of(Direction.FORWARD) : List.of(Direction.values());
    }

    /** Whether both directions hold the same object, shared or not. */
    public boolean identical() {
        return forward == reverse;
    }

    /** Each object once. */
    public List<T> distinct() {
        return identical() ? List.of(forward) : List.of(forward, reverse);
    }

    /** Calls the function once for each object, so that equal rules are built and stored once. */
    public <R> Directions<R> map(Function<T, R> function) {
        R first = function.apply(forward);
        return new Directions<>(first, identical() ? first : function.apply(reverse), shared);
    }

    /** With another value for one direction, or for both if they share it. */
    public Directions<T> with(Direction direction, T value) {
        return shared ? both(value) : each(other -> other == direction ? value : get(other));
    }

    /** The same values, which from now on change apart. */
    public Directions<T> unshared() {
        return of(forward, reverse);
    }
}
