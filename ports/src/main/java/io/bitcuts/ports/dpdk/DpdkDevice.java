package io.bitcuts.ports.dpdk;

import io.bitcuts.ports.device.Device;
import io.bitcuts.ports.device.DeviceGroup;
import io.bitcuts.ports.device.DevicePort;
import io.bitcuts.ports.port.LinkState;
import io.bitcuts.shim.ShimReply;
import java.util.OptionalLong;

/** One of DPDK's open devices. */
record DpdkDevice(DeviceGroup group, int index, DpdkSpec spec, String description) implements Device {
    private ShimReply mode() {
        return group.ask("mode", index).orElseThrow();
    }

    @Override
    public int maxFrameBytes() {
        return DevicePort.frameBytesAt(spec.mtu());
    }

    @Override
    public String driver() {
        return mode().text("driver");
    }

    @Override
    public OptionalLong linkBitsPerSecond() {
        int mbps = spec.pci() ? mode().number("mbps") : 0;
        return mbps > 0 ? OptionalLong.of(mbps * 1_000_000L) : OptionalLong.empty();
    }

    @Override
    public LinkState linkState() {
        if (mode().flag("up")) {
            return LinkState.UP;
        }
        return spec.waitsForPeer() ? LinkState.WAITING : LinkState.down("has no link");
    }
}
