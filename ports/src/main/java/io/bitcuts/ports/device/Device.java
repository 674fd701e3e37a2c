package io.bitcuts.ports.device;

import io.bitcuts.ports.port.LinkState;
import java.util.OptionalLong;

/** What a back end knows of one of its ports. Calls come under the group's lock, and only while the group is open. */
public interface Device {
    String description();

    int maxFrameBytes();

    String driver();

    OptionalLong linkBitsPerSecond();

    /** Asked some twenty times a second. */
    LinkState linkState();

    /** Mends a stale device, with {@link DeviceGroup#whilePaused} if its queues must be made again. */
    default void reopen() {}

    /** The frames that a transmit took and that still lie in a ring. */
    default long waitingFrames() {
        return 0;
    }
}
