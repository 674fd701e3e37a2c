package io.bitcuts.ports.device;

import io.bitcuts.ports.port.LinkState;
import io.bitcuts.ports.port.XdpLink;
import io.bitcuts.shim.HostException;
import java.util.Optional;
import java.util.OptionalLong;

/** What a back end knows of one of its ports. All but the first two calls come under the open group's lock. */
public interface Device {
    String description();

    int maxFrameBytes();

    String driver();

    OptionalLong linkBitsPerSecond();

    /** Asked some twenty times a second. */
    LinkState linkState();

    /** Mends a stale device, with {@link DeviceGroup#whilePaused} if its queues must be made again. */
    default void reopen() {}

    /** Takes the link down or lets it come up, so that the neighbour notices. */
    default void switchLink(boolean on) {
        throw new HostException("its driver cannot switch its link");
    }

    default Optional<XdpLink> copyLink() {
        return Optional.empty();
    }

    default void reclaimLink() {}

    /** The frames that a transmit took and that still lie in a ring. */
    default long waitingFrames() {
        return 0;
    }
}
