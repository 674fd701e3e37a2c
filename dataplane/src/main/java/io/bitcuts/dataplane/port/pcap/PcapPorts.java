package io.bitcuts.dataplane.port.pcap;

import io.bitcuts.dataplane.port.Port;
import io.bitcuts.dataplane.port.PortOptions;
import io.bitcuts.dataplane.port.PortSpec;
import java.util.List;

public final class PcapPorts {
    private PcapPorts() {}

    public static List<Port> open(List<PortSpec> specs, PortOptions options) {
        throw new UnsupportedOperationException("not built yet");
    }
}
