package io.bitcuts.ports.xdp;

import io.bitcuts.ports.device.Device;
import io.bitcuts.ports.port.LinkState;
import java.util.OptionalLong;

/** One open interface. */
record XdpDevice(Nic nic, String description, int maxFrameBytes) implements Device {
    @Override
    public String driver() {
        return nic.driver();
    }

    @Override
    public OptionalLong linkBitsPerSecond() {
        return OptionalLong.empty();
    }

    @Override
    public LinkState linkState() {
        return Nic.hasCarrier(nic.name()) ? LinkState.UP : LinkState.down("has no link");
    }
}
