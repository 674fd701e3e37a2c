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

    public static List<Port> open(List<PortSpec> specs, PortOptions options) {
        return Ports.openEach(specs, spec -> {
            Finding.require(spec, VxlanChecks.of(spec));
            return new VxlanPort(VxlanSpec.of(spec), options.workers());
        });
    }
}
