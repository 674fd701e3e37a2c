package io.bitcuts.trafficgen.traffic;

import io.bitcuts.rules.model.Direction;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * What frames have besides their header.
 *
 * @param size a frame that needs more room for its headers and its {@link Stamp} is made just large enough
 * @param reverseDestination where frames from inside are addressed to, if not to the source
 * @param seed chooses the signature
 */
public record FrameLayout(
        FrameSize size,
        MacAddress source,
        MacAddress destination,
        @Nullable MacAddress reverseDestination,
        OptionalInt vlan,
        long seed) {
    /** 64 bytes, untagged, between two locally administered addresses. */
    public static final FrameLayout DEFAULTS = new FrameLayout(
            FrameSize.of(FrameSize.MIN_BYTES),
            new MacAddress(0x02_00_00_00_00_01L),
            new MacAddress(0x02_00_00_00_00_02L),
            null,
            OptionalInt.empty(),
            1);

    public FrameLayout withSize(FrameSize newSize) {
        return new FrameLayout(newSize, source, destination, reverseDestination, vlan, seed);
    }

    /** The layout of one direction. With a router between, the destination is the router's, so no frame may come from it. */
    FrameLayout facing(Direction direction) {
        if (direction == Direction.FORWARD) {
            return this;
        }
        return reverseDestination == null
                ? new FrameLayout(size, /* source= */ destination, /* destination= */ source, null, vlan, seed)
                : new FrameLayout(size, DEFAULTS.destination, reverseDestination, null, vlan, seed);
    }
}
