package io.bitcuts.ports.xdp;

import io.bitcuts.shim.ShimException;
import io.bitcuts.shim.ShimLibrary;
import io.bitcuts.shim.ShimReply;
import java.util.Optional;

/** What the kernel said of an interface at one moment. */
record Nic(String name, ShimReply facts) {
    static Optional<Nic> named(String name) {
        try {
            return Optional.of(new Nic(name, ShimLibrary.XDP.facts("bc_interface_facts", name)));
        } catch (ShimException absent) {
            return Optional.empty();
        }
    }

    static boolean hasCarrier(String name) {
        return named(name).filter(Nic::carrier).isPresent();
    }

    static void switchTo(String name, boolean on) {
        ShimLibrary.XDP.call("bc_interface_switch", name, on ? 1 : 0);
    }

    boolean up() {
        return facts.flag("up");
    }

    String driver() {
        return facts.text("driver");
    }

    boolean virtual() {
        return driver().equals("veth");
    }

    boolean carrier() {
        return facts.flag("carrier");
    }

    int mtu() {
        return facts.number("mtu");
    }

    int receiveQueues() {
        return facts.number("rxQueues");
    }

    /** How many workers can each have a receive and a transmit queue. */
    int queuePairs() {
        return Math.min(receiveQueues(), facts.number("txQueues"));
    }

    /** A veth says that it strips tags, but passes on whatever its peer sends. */
    boolean stripsVlanTags() {
        return facts.flag("rxvlan") && !virtual();
    }
}
