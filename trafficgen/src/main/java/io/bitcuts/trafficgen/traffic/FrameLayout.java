package io.bitcuts.trafficgen.traffic;

import java.util.OptionalInt;

/**
 * What frames have besides their header.
 *
 * @param size a frame that needs more room for its headers and its {@link Stamp} is made just large enough
 * @param seed chooses the signature
 */
public record FrameLayout(FrameSize size, MacAddress source, MacAddress destination, OptionalInt vlan, long seed) {
    /** 64 bytes, untagged, between two locally administered addresses. */
    public static final FrameLayout DEFAULTS = new FrameLayout(
            FrameSize.of(FrameSize.MIN_BYTES),
            new MacAddress(0x02_00_00_00_00_01L),
            new MacAddress(0x02_00_00_00_00_02L),
            OptionalInt.empty(),
            1);

    public FrameLayout withSize(FrameSize newSize) {
        return new FrameLayout(newSize, source, destination, vlan, seed);
    }
}
