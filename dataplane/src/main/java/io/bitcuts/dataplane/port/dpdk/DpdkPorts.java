package io.bitcuts.dataplane.port.dpdk;

import io.bitcuts.dataplane.port.Port;
import io.bitcuts.dataplane.port.PortOptions;
import io.bitcuts.dataplane.port.PortSpec;
import java.util.List;

public final class DpdkPorts {
    private DpdkPorts() {}

    public static List<Port> open(List<PortSpec> specs, PortOptions options) {
        throw new UnsupportedOperationException("not built yet");
    }
}
