package io.bitcuts.rules.format.chains;

import io.bitcuts.rules.guard.Condition;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** One call of a chain, and what a packet's guard must show for it to be in that call. */
final class Frame {
    /** The base chain's frame. */
    final Frame base;

    /** The frame that a RETURN leaves: this one, unless it is a block. */
    final Frame chain;

    private final @Nullable Frame caller;
    private final List<Condition> entered;

    /** The flag of the packets that have left early, once there are any. */
    private int leftFlag = -1;

    /** A base chain's. */
    Frame() {
        base = this;
        chain = this;
        caller = null;
        entered = List.of();
    }

    Frame(Frame caller, List<Condition> entered, boolean block) {
        this.base = caller.base;
        this.chain = block ? caller.chain : this;
        this.caller = caller;
        this.entered = entered;
    }

    /** The effect by which a packet leaves. Guards made from now on turn such packets away. */
    Condition leave(IntSupplier newFlag) {
        leftFlag = leftFlag < 0 ? newFlag.getAsInt() : leftFlag;
        return new Condition.SetFlag(leftFlag, true);
    }

    /** Being in this call, and then a rule's own conditions. */
    List<Condition> guard(List<Condition> own) {
        List<Condition> guard = own;
        if (leftFlag >= 0 || !entered.isEmpty()) {
            guard = new ArrayList<>(entered);
            if (leftFlag >= 0) {
                guard.add(Condition.not(new Condition.HasFlag(leftFlag)));
            }
            guard.addAll(own);
        }
        return caller == null ? guard : caller.guard(guard);
    }
}
