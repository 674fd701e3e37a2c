package io.bitcuts.ports;

import io.bitcuts.ports.device.DevicePort;
import io.bitcuts.ports.dpdk.DpdkPorts;
import io.bitcuts.ports.link.LinkWatch;
import io.bitcuts.ports.pcap.PcapPorts;
import io.bitcuts.ports.port.Handover;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortKind;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.ports.port.XdpLink;
import io.bitcuts.ports.replay.ReplayPorts;
import io.bitcuts.ports.ring.RingPorts;
import io.bitcuts.ports.vxlan.VxlanPorts;
import io.bitcuts.ports.xdp.XdpPorts;
import io.bitcuts.rules.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.agrona.CloseHelper;

/** The open ports of one process, in the order that the user gave them. */
public record Ports(List<Port> all, LinkWatch watch) implements AutoCloseable {
    public static Ports open(List<PortSpec> specs, PortOptions options) {
        return open(specs, options, Handover.NONE);
    }

    public static Ports open(List<PortSpec> specs, PortOptions options, Handover handover) {
        Set<PortSpec> seen = new HashSet<>();
        for (PortSpec spec : specs) {
            if (!seen.add(spec)) {
                throw spec.error("it is given twice");
            }
        }
        // Only AF_XDP ports can be made ready while another process has them.
        Handover rest = handover;
        if (specs.stream().anyMatch(spec -> spec.kind() != PortKind.AF_XDP)) {
            handover.release().run();
            rest = Handover.of(handover.links());
        }
        Map<PortSpec, Port> opened = new HashMap<>();
        try {
            for (PortKind kind : specs.stream().map(PortSpec::kind).distinct().toList()) {
                List<PortSpec> ofKind =
                        specs.stream().filter(spec -> spec.kind() == kind).toList();
                List<Port> ports = open(kind, ofKind, options, rest);
                for (int index = 0; index < ofKind.size(); index++) {
                    opened.put(ofKind.get(index), ports.get(index));
                }
            }
        } catch (RuntimeException failure) {
            CloseHelper.quietCloseAll(new ArrayList<>(opened.values()));
            throw failure;
        }
        List<Port> all = specs.stream()
                .map(spec -> Objects.requireNonNull(opened.get(spec)))
                .toList();
        LinkWatch watch =
                new LinkWatch(all, specs.stream().map(PortSpec::toString).toList());
        if (all.stream().anyMatch(DevicePort.class::isInstance)) {
            watch.start();
        }
        return new Ports(all, watch);
    }

    /** Whether frames that reach it while it is closed are lost. Elsewhere the sender waits for the port to open. */
    public static boolean isWire(PortSpec spec) {
        return switch (spec.kind()) {
            case AF_XDP, VXLAN -> true;
            case DPDK -> !spec.target().contains("net_memif");
            case RING, REPLAY, PCAP -> false;
        };
    }

    /** New descriptors, which the caller must close. */
    public List<XdpLink> copyLinks() {
        return devices().flatMap(port -> port.copyLink().stream()).toList();
    }

    /** Puts these ports' programs back, after another process that had their links may have put its own there. */
    public void reclaimLinks() {
        devices().forEach(DevicePort::reclaimLink);
    }

    private Stream<DevicePort> devices() {
        return all.stream().filter(DevicePort.class::isInstance).map(DevicePort.class::cast);
    }

    /** Refuses a port that this host cannot give, without opening it. */
    public static void check(PortSpec spec, PortOptions options) {
        switch (spec.kind()) {
            case AF_XDP -> XdpPorts.check(spec, options);
            case DPDK -> DpdkPorts.check(spec, options);
            case VXLAN -> VxlanPorts.check(spec);
            case RING, REPLAY, PCAP -> {}
        }
    }

    /** Refuses ports whose links cannot be mirrored, and switches on those that an earlier process left off. */
    public static void prepareToMirror(List<PortSpec> specs, PortOptions options) {
        if (specs.size() < 2) {
            throw new InputException("--mirror-link needs a pair of ports");
        }
        List<PortSpec> paired = specs.subList(0, specs.size() & ~1);
        for (PortSpec spec : paired) {
            if (spec.kind() != PortKind.AF_XDP && spec.kind() != PortKind.DPDK) {
                throw spec.error("--mirror-link needs af-xdp or dpdk ports, since only they have a link to take down");
            }
        }
        paired.stream()
                .filter(spec -> spec.kind() == PortKind.AF_XDP)
                .forEach(spec -> XdpPorts.switchOn(spec, options));
    }

    /** Opens all ports of one kind at once, since they may share buffers. On failure none stays open. */
    private static List<Port> open(PortKind kind, List<PortSpec> specs, PortOptions options, Handover handover) {
        return switch (kind) {
            case RING -> RingPorts.open(specs, options);
            case REPLAY -> ReplayPorts.open(specs, options);
            case PCAP -> PcapPorts.open(specs, options);
            case AF_XDP -> XdpPorts.open(specs, options, handover);
            case DPDK -> DpdkPorts.open(specs, options);
            case VXLAN -> VxlanPorts.open(specs, options);
        };
    }

    @Override
    public void close() {
        watch.close();
        CloseHelper.closeAll(all.reversed());
    }
}
