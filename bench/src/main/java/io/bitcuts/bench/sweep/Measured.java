package io.bitcuts.bench.sweep;

import io.bitcuts.reports.result.Rfc2544Result;
import org.jspecify.annotations.Nullable;

/**
 * What one trial gave.
 *
 * @param mpps the rate that the workers handled
 * @param frameBytes the mean size of a frame, FCS included
 * @param lost permitted frames that overload cost
 * @param link what the link is, for a reader
 * @param lineGbps the line rate that the generator went by
 * @param tests the RFC 2544 tests, if the trial was those
 */
record Measured(
        double mpps,
        double frameBytes,
        long frames,
        long wrongVerdicts,
        long lost,
        boolean generatorLimited,
        String link,
        @Nullable Double lineGbps,
        @Nullable Rfc2544Result tests) {}
