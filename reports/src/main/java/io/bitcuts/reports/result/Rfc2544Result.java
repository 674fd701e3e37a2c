package io.bitcuts.reports.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of the RFC 2544 tests. The counts are sums over all trials. The rates and the latency repeat those of
 * the first frame size, at its throughput.
 *
 * @param lossTolerancePercent the loss at which a trial still passed
 * @param trialSeconds the length of a throughput trial
 * @param departures how the method differed from the RFC, a sentence each
 * @param interrupted whether the tests were stopped early, so that some are missing
 */
public record Rfc2544Result(
        long sent,
        long received,
        long expected,
        long lost,
        long leaked,
        double mpps,
        double gbpsL1,
        double gbpsL2,
        Latency latencyNs,
        List<SizeResult> sizes,
        double lossTolerancePercent,
        double trialSeconds,
        List<WrongVerdicts> leaks,
        List<WrongVerdicts> wrongDenials,
        List<String> departures,
        List<String> notes,
        boolean interrupted,
        Setup setup,
        @Nullable Latency transitNs) {}
