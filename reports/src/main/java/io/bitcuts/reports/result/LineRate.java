package io.bitcuts.reports.result;

/** Converts between frame rates and bit rates. A frame's size includes its FCS. */
public final class LineRate {
    /** The preamble, the start delimiter and the gap between frames. */
    private static final int L1_OVERHEAD_BYTES = 20;

    private LineRate() {}

    public static double gbpsL1(double mpps, double frameBytes) {
        return gbpsL2(mpps, frameBytes + L1_OVERHEAD_BYTES);
    }

    public static double gbpsL2(double mpps, double frameBytes) {
        return mpps * frameBytes * Byte.SIZE / 1e3;
    }

    /** The most frames that a line can carry. */
    public static double mpps(double lineGbps, double frameBytes) {
        return pps(lineGbps * 1e9, frameBytes) / 1e6;
    }

    public static double pps(double lineBitsPerSecond, double frameBytes) {
        return lineBitsPerSecond / ((frameBytes + L1_OVERHEAD_BYTES) * Byte.SIZE);
    }
}
