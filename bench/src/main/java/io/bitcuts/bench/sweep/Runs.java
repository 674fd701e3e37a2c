package io.bitcuts.bench.sweep;

import io.bitcuts.bench.sweep.Cores.Placement;
import io.bitcuts.trafficgen.traffic.Traffic;
import io.bitcuts.trafficgen.traffic.TrafficSource;

/** Makes the runs of one algorithm on one kind of link. */
sealed interface Runs extends AutoCloseable permits ReplayRuns, LinkRuns {
    /** The traffic is what the source gives for this algorithm. */
    Measured measure(Placement placement, TrafficSource source, Traffic traffic);

    @Override
    void close();
}
