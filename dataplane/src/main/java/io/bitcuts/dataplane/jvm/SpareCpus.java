package io.bitcuts.dataplane.jvm;

import io.bitcuts.shim.Affinity;
import java.util.List;

/** The CPUs without a worker. A collector or a builder that landed on a worker's core would stall it for milliseconds. */
public final class SpareCpus implements AutoCloseable {
    private final List<Integer> spare;
    private boolean confined;

    public SpareCpus(List<Integer> workerCpus) {
        spare = Affinity.allowedCpus().stream()
                .filter(cpu -> !workerCpus.contains(cpu))
                .toList();
    }

    public boolean exist() {
        return !spare.isEmpty();
    }

    /** Moves every thread that is not pinned to them. The threads that those start inherit that. */
    public void confineOtherThreads() {
        if (exist()) {
            Affinity.moveThreads(Affinity.allowedCpus(), spare);
            confined = true;
        }
    }

    @Override
    public void close() {
        if (confined) {
            Affinity.moveThreads(spare, Affinity.allowedCpus());
        }
    }
}
