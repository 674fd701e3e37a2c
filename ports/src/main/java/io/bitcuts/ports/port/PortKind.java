package io.bitcuts.ports.port;

import io.bitcuts.rules.InputException;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Every kind of port, under the name that users give it. */
public enum PortKind {
    RING("ring"),
    REPLAY("replay"),
    PCAP("pcap"),
    AF_XDP("af-xdp"),
    DPDK("dpdk"),
    VXLAN("vxlan");

    private final String label;

    PortKind(String label) {
        this.label = label;
    }

    static PortKind named(String name) {
        return Arrays.stream(values())
                .filter(kind -> kind.label.equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new InputException("unknown kind of port '" + name + "'; choose from "
                        + Arrays.stream(values()).map(PortKind::toString).collect(Collectors.joining(", "))));
    }

    @Override
    public String toString() {
        return label;
    }
}
