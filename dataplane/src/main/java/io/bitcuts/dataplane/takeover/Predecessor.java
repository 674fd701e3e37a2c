package io.bitcuts.dataplane.takeover;

import io.bitcuts.dataplane.state.SavedState;
import io.bitcuts.ports.port.Handover;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The running dataplane, as the one that takes over sees it. Its methods are called in the order given here. */
public interface Predecessor extends AutoCloseable {
    /** Its rules, or null if they are just those of its file. */
    @Nullable
    SavedState rules();

    /**
     * Has it close its listeners and its state directory.
     *
     * @param changed gets its rules if they are no longer those that {@link #rules} gave
     */
    void releaseListeners(Consumer<SavedState> changed);

    Handover ports();

    /** Tells it that this dataplane forwards, so that it can exit. */
    void dismiss();

    /** Before {@link #dismiss}, has it carry on if it can. Close all that was taken from it first. */
    @Override
    void close();
}
