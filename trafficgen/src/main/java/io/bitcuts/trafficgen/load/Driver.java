package io.bitcuts.trafficgen.load;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.agrona.concurrent.NanoClock;

/** Runs duty cycles and tells the time. Tests put a simulated one in place of {@link PinnedThreads}. */
public interface Driver {
    NanoClock clock();

    /**
     * Calls {@code start} once all is set, then repeats each duty cycle until {@code finished}, which the calling
     * thread asks now and then. No cycle runs after the return.
     */
    void run(List<? extends Runnable> dutyCycles, Runnable start, BooleanSupplier finished);
}
