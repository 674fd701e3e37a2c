package io.bitcuts.ports.port;

import io.bitcuts.shim.HostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.agrona.CloseHelper;

/** An open link, with one {@link PortQueue} for each worker. */
public interface Port extends AutoCloseable {
    /** One line for the user: the link, and the mode that it got. */
    String description();

    /** The share of a worker, counted from 0 and below {@link PortOptions#workers}. */
    PortQueue queue(int worker);

    /** The longest frame, without FCS, that this port can transmit. */
    int maxFrameBytes();

    /**
     * The device's own counts by camelCase name, such as frames that it missed or that were too long for a buffer.
     * Workers never saw those frames. Any thread may ask.
     */
    default Map<String, Long> deviceCounters() {
        return Map.of();
    }

    /**
     * How many of the frames that a transmit took are known not to have left: the device refused them, they were
     * discarded when the link fell, or they still lie in a transmit ring. The last part can fall again.
     */
    default long unsent() {
        return 0;
    }

    /** The name of the device's driver, if there is a device. */
    default Optional<String> driver() {
        return Optional.empty();
    }

    /** The speed that the link has negotiated. A virtual link has none. */
    default OptionalLong linkBitsPerSecond() {
        return OptionalLong.empty();
    }

    default boolean linkUp() {
        return true;
    }

    /** Looks at the link now. While the state is faulty, the queues are {@link PortQueue#down}. Any thread may ask. */
    default LinkState linkState() {
        return linkUp() ? LinkState.UP : LinkState.WAITING;
    }

    /**
     * Mends a port whose state is {@link LinkState.Kind#STALE}, while workers go on calling its queues. If it throws,
     * it may be called again.
     */
    default void reopen() {}

    /** Tells the listener, from another thread, when {@link #maxFrameBytes} changes. */
    default void onNewFrameLimit(IntConsumer listener) {}

    /** Takes the link down or lets it come up, so that the neighbour notices. */
    default void switchLink(boolean on) {
        throw new HostException("it has no link to switch");
    }

    /** Whether a full transmit queue always empties soon, so that a sender should wait and not drop. */
    default boolean lossless() {
        return false;
    }

    /** Called once no thread uses the queues any more. */
    @Override
    void close();

    /** Opens ports that share nothing, one after another. On failure none stays open. */
    static List<Port> openEach(List<PortSpec> specs, Function<PortSpec, Port> opener) {
        List<Port> ports = new ArrayList<>();
        try {
            specs.forEach(spec -> ports.add(opener.apply(spec)));
            return ports;
        } catch (RuntimeException failure) {
            CloseHelper.quietCloseAll(ports);
            throw failure;
        }
    }
}
