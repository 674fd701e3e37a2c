package io.bitcuts.ports.xdp;

import io.bitcuts.ports.device.ShimQueue;
import io.bitcuts.ports.host.Finding;
import io.bitcuts.ports.host.InterfaceGuard;
import io.bitcuts.ports.port.Handover;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.shim.ShimLibrary;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Opens a process's AF_XDP ports. */
public final class XdpPorts {
    private XdpPorts() {}

    public static void check(PortSpec port, PortOptions options) {
        InterfaceGuard.require(port, XdpSpec.of(port).name(), options);
        Finding.require(port, XdpChecks.of(port, options.workers()));
    }

    /** Switches on an interface that a killed dataplane may have left off, as it mirrored a link. */
    public static void switchOn(PortSpec port, PortOptions options) {
        String name = XdpSpec.of(port).name();
        InterfaceGuard.require(port, name, options);
        // What else is amiss is for the checks to explain.
        if (XdpChecks.ofHost().stream().noneMatch(Finding::fails)) {
            Nic.named(name).filter(nic -> !nic.up()).ifPresent(nic -> Nic.switchTo(name, true));
        }
    }

    public static List<Port> open(List<PortSpec> ports, PortOptions options, Handover handover) {
        List<XdpSpec> specs = ports.stream().map(XdpSpec::of).toList();
        Set<String> names = new HashSet<>();
        for (XdpSpec spec : specs) {
            if (!names.add(spec.name())) {
                throw spec.spec().error(spec.name() + " is given twice");
            }
            check(spec.spec(), options);
        }
        ShimQueue.prepare(ShimLibrary.XDP);
        return new XdpGroup(specs, options).open(handover);
    }
}
