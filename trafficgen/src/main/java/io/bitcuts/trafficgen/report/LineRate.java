package io.bitcuts.trafficgen.report;

import io.bitcuts.trafficgen.traffic.FrameSize;

/** Converts between frame rates and bit rates. A frame's size includes its FCS. */
public final class LineRate {
    private LineRate() {}

    public static double gbpsL1(double mpps, double frameBytes) {
        return gbpsL2(mpps, frameBytes + FrameSize.L1_OVERHEAD_BYTES);
    }

    public static double gbpsL2(double mpps, double frameBytes) {
        return mpps * frameBytes * Byte.SIZE / 1e3;
    }

    /** The most frames that a line can carry. */
    public static double mpps(double lineGbps, double frameBytes) {
        return lineGbps / gbpsL1(1, frameBytes);
    }
}
