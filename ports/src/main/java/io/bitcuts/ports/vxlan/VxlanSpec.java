package io.bitcuts.ports.vxlan;

import io.bitcuts.ports.port.PortSpec;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * {@code vxlan:ADDR[:PORT],peer=ADDR[:PORT],vni=N[,no-offload][,epoll]}. The last asks for a port without io_uring,
 * which every port is.
 */
record VxlanSpec(PortSpec spec, InetSocketAddress local, InetSocketAddress peer, int vni, boolean noOffload) {
    private static final int STANDARD_PORT = 4789;
    private static final int LARGEST_PORT = 65_535;
    private static final int LARGEST_VNI = (1 << 24) - 1;
    /** Four numbers are required, since "10.1" would otherwise be read as 10.0.0.1. */
    private static final Pattern ENDPOINT =
            Pattern.compile("(\\[[^\\]]+]|[0-9]{1,3}(?:\\.[0-9]{1,3}){3})(?::([0-9]{1,5}))?");

    static VxlanSpec of(PortSpec spec) {
        PortSpec.Options options = spec.options("peer", "vni", "no-offload", "epoll");
        if (!options.has("peer") || !options.has("vni")) {
            throw spec.error("it needs a peer and a vni, as in vxlan:ADDR:4789,peer=ADDR:4789,vni=1");
        }
        InetSocketAddress local = endpoint(spec, spec.target());
        InetSocketAddress peer = endpoint(spec, options.text("peer").orElseThrow());
        if (local.getAddress() instanceof Inet6Address != peer.getAddress() instanceof Inet6Address) {
            throw spec.error("its address and its peer's must both be IPv4 or both be IPv6");
        }
        if (peer.getAddress().isAnyLocalAddress() || peer.getAddress().isMulticastAddress()) {
            throw spec.error("the peer must be the address of one host");
        }
        boolean sameHost = local.getAddress().equals(peer.getAddress())
                || (local.getAddress().isAnyLocalAddress() && peer.getAddress().isLoopbackAddress());
        if (sameHost && local.getPort() == peer.getPort()) {
            throw spec.error("it is its own peer, so frames would circle for ever");
        }
        return new VxlanSpec(spec, local, peer, options.number("vni", 0, LARGEST_VNI, 0), options.has("no-offload"));
    }

    private static InetSocketAddress endpoint(PortSpec spec, String text) {
        Matcher matcher = ENDPOINT.matcher(text);
        String advice = "'" + text + "' is no address and port, such as 192.0.2.1:4789 or [2001:db8::1]:4789";
        if (!matcher.matches()) {
            throw spec.error(advice);
        }
        int port = matcher.group(2) == null ? STANDARD_PORT : Integer.parseInt(matcher.group(2));
        if (port == 0 || port > LARGEST_PORT) {
            throw spec.error("a UDP port is a number from 1 to " + LARGEST_PORT + ", not " + port);
        }
        try {
            return new InetSocketAddress(InetAddress.ofLiteral(matcher.group(1)), port);
        } catch (IllegalArgumentException malformed) {
            throw spec.error(advice);
        }
    }
}
