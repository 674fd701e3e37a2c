package io.bitcuts.dataplane.port;

import io.bitcuts.classifier.BadInputException;
import io.bitcuts.dataplane.port.dpdk.DpdkPorts;
import io.bitcuts.dataplane.port.pcap.PcapPorts;
import io.bitcuts.dataplane.port.replay.ReplayPorts;
import io.bitcuts.dataplane.port.ring.RingPorts;
import io.bitcuts.dataplane.port.vxlan.VxlanPorts;
import io.bitcuts.dataplane.port.xdp.XdpPorts;
import java.util.Arrays;
import java.util.List;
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
                .orElseThrow(() -> new BadInputException("unknown kind of port '" + name + "'; choose from "
                        + Arrays.stream(values()).map(PortKind::toString).collect(Collectors.joining(", "))));
    }

    /** Refuses a port that this host cannot give, without opening it. */
    public void check(PortSpec spec, PortOptions options) {
        switch (this) {
            case AF_XDP -> XdpPorts.check(spec, options);
            case DPDK -> DpdkPorts.check(spec, options);
            case VXLAN -> VxlanPorts.check(spec);
            case RING, REPLAY, PCAP -> {}
        }
    }

    /** Opens all ports of this kind at once, since they may share buffers. On failure none stays open. */
    List<Port> open(List<PortSpec> specs, PortOptions options) {
        return switch (this) {
            case RING -> RingPorts.open(specs, options);
            case REPLAY -> ReplayPorts.open(specs, options);
            case PCAP -> PcapPorts.open(specs, options);
            case AF_XDP -> XdpPorts.open(specs, options);
            case DPDK -> DpdkPorts.open(specs, options);
            case VXLAN -> VxlanPorts.open(specs, options);
        };
    }

    @Override
    public String toString() {
        return label;
    }
}
