package io.bitcuts.trafficgen.load;

import io.bitcuts.reports.result.Limit;
import io.bitcuts.reports.result.LoadResult;

/**
 * A load's result, with what further tests need of it.
 *
 * @param sendLimit {@code NONE} if the rate was held, else who held it back, whatever was lost
 * @param lossLimit {@code NONE} if nothing was lost, else whose the loss is
 * @param transits the times from when the port took each frame
 */
public record LoadOutcome(
        LoadResult result, Limit sendLimit, Limit lossLimit, Latencies latencies, Latencies transits) {}
