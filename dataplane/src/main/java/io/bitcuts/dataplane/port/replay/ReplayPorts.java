package io.bitcuts.dataplane.port.replay;

import io.bitcuts.dataplane.port.Port;
import io.bitcuts.dataplane.port.PortOptions;
import io.bitcuts.dataplane.port.PortSpec;
import java.util.List;

public final class ReplayPorts {
    private ReplayPorts() {}

    public static List<Port> open(List<PortSpec> specs, PortOptions options) {
        throw new UnsupportedOperationException("not built yet");
    }
}
