package io.bitcuts.ports.xdp;

import io.bitcuts.ports.port.PortSpec;

/**
 * {@code af-xdp:IFACE[,generic][,copy][,busy-poll][,ring=N]}
 *
 * @param ringSlots the receive buffers for each queue, or 0 to have them chosen
 */
record XdpSpec(PortSpec spec, String name, boolean generic, boolean copy, boolean busyPoll, int ringSlots) {
    /** Among the flags of xdp.h. */
    static final int GENERIC = 1;

    private static final int MOST_SLOTS = 32_768;

    static XdpSpec of(PortSpec spec) {
        PortSpec.Options options = spec.options("generic", "copy", "busy-poll", "ring");
        if (!spec.target().matches("[^\\s/:\\p{Cntrl}]{1,15}")) {
            throw spec.error("'" + spec.target() + "' is no interface name; 'ip link' lists them");
        }
        int slots = options.number("ring", XdpMemory.LEAST_SLOTS, MOST_SLOTS, 0);
        if (Integer.bitCount(slots) > 1) {
            throw spec.error("ring must be a power of two, not " + slots);
        }
        return new XdpSpec(
                spec,
                spec.target(),
                flag(options, "generic"),
                flag(options, "copy"),
                flag(options, "busy-poll"),
                slots);
    }

    private static boolean flag(PortSpec.Options options, String name) {
        if (!options.text(name).orElse("").isEmpty()) {
            throw options.spec().error(name + " takes no value");
        }
        return options.has(name);
    }

    /** Without busy polling, or else without zero-copy. */
    XdpSpec plainer() {
        return new XdpSpec(spec, name, generic, copy || !busyPoll, false, ringSlots);
    }

    /** As xdp.h numbers them. */
    int shimFlags() {
        return (generic ? GENERIC : 0) | (copy ? 2 : 0) | (busyPoll ? 4 : 0);
    }
}
