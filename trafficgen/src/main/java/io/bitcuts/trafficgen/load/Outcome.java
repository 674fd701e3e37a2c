package io.bitcuts.trafficgen.load;

import io.bitcuts.trafficgen.result.Limit;
import io.bitcuts.trafficgen.result.LoadResult;

/**
 * A load's result, with what further tests need of it.
 *
 * @param sendLimit {@code NONE} if the rate was held, else who held it back, whatever was lost
 */
public record Outcome(LoadResult result, Limit sendLimit, Latencies latencies) {}
