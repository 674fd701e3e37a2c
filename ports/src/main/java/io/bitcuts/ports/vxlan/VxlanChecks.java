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
        return List.of(transport(), socketBuffers());
    }

    public static List<Finding> of(PortSpec port) {
        return List.of(address(VxlanSpec.of(port)), transport(), socketBuffers());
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

    private static Finding transport() {
        if (DatagramTransport.IO_URING.available()) {
            return ok("io_uring", "available");
        }
        return DatagramTransport.EPOLL.available()
                ? warning(
                        "io_uring",
                        "switched off or filtered out, so the port uses epoll",
                        "sudo sysctl kernel.io_uring_disabled=0")
                : failed(
                        "io_uring",
                        "Netty's native transports do not load",
                        "name a folder that allows programs in BITCUTS_JAVA_OPTS=-Dio.netty.native.workdir=FOLDER");
    }

    private static Finding socketBuffers() {
        long bytes = KernelFiles.HOST.number("proc/sys/net/core/rmem_max", DatagramTransport.SOCKET_BUFFER_BYTES);
        return bytes >= DatagramTransport.SOCKET_BUFFER_BYTES
                ? ok("socket buffers", "large enough")
                : warning(
                        "socket buffers",
                        "limited to " + Units.formatBytes(bytes) + ", which a short burst overflows",
                        "sudo sysctl net.core.rmem_max=" + DatagramTransport.SOCKET_BUFFER_BYTES);
    }
}
