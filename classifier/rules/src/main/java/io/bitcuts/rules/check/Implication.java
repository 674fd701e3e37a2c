package io.bitcuts.rules.check;

import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Condition.Span;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.guard.Guard;
import io.bitcuts.rules.model.Entry;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Says when an earlier entry's guard is sure to hold. Any guard can go either way, except that a test of the packet
 * itself gives one answer however often it is asked.
 */
final class Implication {
    private final boolean stateIsFixed;

    Implication(List<Entry> entries) {
        stateIsFixed = entries.stream()
                .map(Entry::guard)
                .filter(Objects::nonNull)
                .flatMap(Guard::all)
                .noneMatch(Condition.Untrack.class::isInstance);
    }

    /** Whether {@code earlier} holds for every packet that meets {@code later}. Null stands for no guard. */
    boolean follows(@Nullable Guard earlier, @Nullable Guard later) {
        return earlier == null
                || (later != null
                        && !earlier.neverHolds()
                        && earlier.conditions().stream()
                                .allMatch(
                                        needed -> later.conditions().stream().anyMatch(known -> implies(known, needed)))
                        && earlier.all().allMatch(this::isFixed));
    }

    private boolean isFixed(Condition condition) {
        return condition instanceof Condition.Within within
                ? within.field() != Field.MARK && (stateIsFixed || within.field() != Field.STATE)
                : condition instanceof Condition.InSet || condition instanceof Condition.Not;
    }

    private static boolean implies(Condition known, Condition needed) {
        if (known instanceof Condition.Within narrow && needed instanceof Condition.Within wide) {
            return narrow.field() == wide.field()
                    && narrow.mask() == wide.mask()
                    && narrow.spans().stream()
                            .allMatch(span -> wide.spans().stream().anyMatch(each -> contains(each, span)));
        }
        return known.equals(needed);
    }

    private static boolean contains(Span outer, Span inner) {
        return outer.low() <= inner.low() && inner.high() <= outer.high();
    }
}
