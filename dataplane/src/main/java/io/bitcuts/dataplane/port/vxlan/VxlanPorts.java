package io.bitcuts.dataplane.port.vxlan;

import io.bitcuts.dataplane.port.Port;
import io.bitcuts.dataplane.port.PortOptions;
import io.bitcuts.dataplane.port.PortSpec;
import io.bitcuts.dataplane.port.Ports;
import io.bitcuts.dataplane.port.host.Finding;
import java.util.List;

/** Opens a process's VXLAN ports. */
public final class VxlanPorts {
    private VxlanPorts() {}

    public static void check(PortSpec port) {
        Finding.require(port, VxlanChecks.of(port));
    }

    public static List<Port> open(List<PortSpec> specs, PortOptions options) {
        return Ports.openEach(specs, spec -> {
            check(spec);
            return new VxlanPort(VxlanSpec.of(spec), options.workers());
        });
    }
}
