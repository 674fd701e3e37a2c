package io.bitcuts.ports.vxlan;

import io.bitcuts.ports.host.Finding;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortSpec;
import java.util.List;

/** Opens a process's VXLAN ports. */
public final class VxlanPorts {
    private VxlanPorts() {}

    public static void check(PortSpec port) {
        Finding.require(port, VxlanChecks.of(port));
    }

    public static List<Port> open(List<PortSpec> specs, PortOptions options) {
        return Port.openEach(specs, spec -> {
            check(spec);
            return new VxlanPort(VxlanSpec.of(spec), options.workers());
        });
    }
}
