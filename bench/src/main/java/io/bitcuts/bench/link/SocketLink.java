package io.bitcuts.bench.link;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.List;
import java.util.UUID;

/** A link that its two ends make themselves, and that needs no privilege. */
record SocketLink(End dataplane, End generator, String description) implements PrivateLink {
    private static final String LOOPBACK = "127.0.0.1";

    static SocketLink memif() {
        // An abstract socket has no file. The rings are anonymous memory that is passed over it.
        String socket = ",socket-abstract=yes,socket=bitcuts-" + UUID.randomUUID();
        return new SocketLink(
                end("dpdk:net_memif0,role=server" + socket),
                end("dpdk:net_memif0,role=client" + socket),
                "DPDK memif: shared memory between two processes, no NIC");
    }

    static SocketLink vxlan() {
        try (DatagramSocket first = new DatagramSocket(0, InetAddress.ofLiteral(LOOPBACK));
                DatagramSocket second = new DatagramSocket(0, InetAddress.ofLiteral(LOOPBACK))) {
            return new SocketLink(
                    tunnel(first, second), tunnel(second, first), "VXLAN over UDP on the loopback interface, no NIC");
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static End tunnel(DatagramSocket local, DatagramSocket peer) {
        return end("vxlan:%s:%d,peer=%s:%d,vni=1"
                .formatted(LOOPBACK, local.getLocalPort(), LOOPBACK, peer.getLocalPort()));
    }

    private static End end(String port) {
        return new End(List.of(), List.of(port));
    }

    @Override
    public void close() {}
}
