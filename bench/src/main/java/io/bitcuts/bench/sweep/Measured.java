package io.bitcuts.bench.sweep;

/**
 * What one run gave.
 *
 * @param mpps the rate that the workers handled
 * @param frameBytes the mean size of a frame, FCS included
 * @param lost permitted frames that overload cost
 * @param link what the link is, for a reader
 */
record Measured(
        double mpps,
        double frameBytes,
        long frames,
        long wrongVerdicts,
        long lost,
        boolean generatorLimited,
        String link) {}
