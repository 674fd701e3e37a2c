package io.bitcuts.ports.vxlan;

import static io.bitcuts.ports.host.Finding.failed;
import static io.bitcuts.ports.host.Finding.ok;
import static io.bitcuts.ports.host.Finding.warning;

import io.bitcuts.ports.host.Finding;
import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.text.Units;
import java.io.IOException;
import java.net.DatagramSocket;
import java.util.List;

/** What a VXLAN port needs of the host. No check sends anything. */
public final class VxlanChecks {
    private VxlanChecks() {}

    /** The checks that hold for any address. */
    public static List<Finding> ofHost() {
        return List.of(socketBuffers());
    }

    public static List<Finding> of(PortSpec port) {
        return List.of(address(VxlanSpec.of(port)), socketBuffers());
    }

    /** Workers share their UDP port, and without this trial would share it with another dataplane's unnoticed. */
    private static Finding address(VxlanSpec spec) {
        try (DatagramSocket _ = new DatagramSocket(spec.local())) {
            return ok("address", spec.spec().target() + " is free");
        } catch (IOException failure) {
            return failed(
                    "address",
                    "cannot listen on " + spec.spec().target() + " (" + failure.getMessage() + ")",
                    "choose an address from 'ip address' and a port that 'ss -ulpn' does not list");
        }
    }

    private static Finding socketBuffers() {
        long bytes = KernelFiles.HOST.number("proc/sys/net/core/rmem_max", UdpSocket.BUFFER_BYTES);
        return bytes >= UdpSocket.BUFFER_BYTES
                ? ok("socket buffers", "large enough")
                : warning(
                        "socket buffers",
                        "limited to " + Units.formatBytes(bytes) + ", which a short burst overflows",
                        "sudo sysctl net.core.rmem_max=" + UdpSocket.BUFFER_BYTES);
    }
}
