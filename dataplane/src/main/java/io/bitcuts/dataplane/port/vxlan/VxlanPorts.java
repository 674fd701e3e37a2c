package io.bitcuts.dataplane.port.vxlan;

import io.bitcuts.dataplane.port.Port;
import io.bitcuts.dataplane.port.PortOptions;
import io.bitcuts.dataplane.port.PortSpec;
import io.bitcuts.dataplane.port.host.Finding;
import java.util.ArrayList;
import java.util.List;
import org.agrona.CloseHelper;

/** Opens a process's VXLAN ports. */
public final class VxlanPorts {
    private VxlanPorts() {}

    public static List<Port> open(List<PortSpec> specs, PortOptions options) {
        List<Port> ports = new ArrayList<>();
        try {
            for (PortSpec spec : specs) {
                Finding.require(spec, VxlanChecks.of(spec));
                ports.add(new VxlanPort(VxlanSpec.of(spec), options.workers()));
            }
            return ports;
        } catch (RuntimeException failure) {
            CloseHelper.quietCloseAll(ports);
            throw failure;
        }
    }
}
