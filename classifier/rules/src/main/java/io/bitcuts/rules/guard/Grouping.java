package io.bitcuts.rules.guard;

/** Which packets share a count: those that agree in so many leading bits of each address, and in the ports named. */
public record Grouping(int sourceBits, int destinationBits, boolean sourcePort, boolean destinationPort) {
    /** A whole address of either IP version. */
    public static final int ALL_BITS = 128;

    public static final Grouping TOGETHER = new Grouping(0, 0, false, false);
    public static final Grouping BY_SOURCE = new Grouping(ALL_BITS, 0, false, false);
    public static final Grouping BY_DESTINATION = new Grouping(0, ALL_BITS, false, false);
}
