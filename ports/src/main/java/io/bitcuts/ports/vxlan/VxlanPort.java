package io.bitcuts.ports.vxlan;

import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.shim.HostException;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One tunnel endpoint, with a socket for each worker. */
final class VxlanPort implements Port {
    /** The kernel's UDP_MAX_SEGMENTS. */
    private static final int LONGEST_RUN = 128;

    private final VxlanSpec spec;
    private final List<VxlanQueue> queues = new ArrayList<>();
    private final Losses losses = new Losses();
    private boolean offloads;

    VxlanPort(VxlanSpec spec, int workers) {
        this.spec = spec;
        try {
            for (int worker = 0; worker < workers; worker++) {
                queues.add(queueOn(new UdpSocket(spec.local(), workers > 1)));
            }
        } catch (HostException refusal) {
            close();
            throw new HostException("port " + spec.spec() + ": " + refusal.getMessage(), refusal);
        }
    }

    /** Every kernel that merges datagrams, from Linux 5.0 on, can also segment them. */
    private VxlanQueue queueOn(UdpSocket socket) {
        offloads = !spec.noOffload() && socket.set(UdpSocket.SOL_UDP, UdpSocket.UDP_GRO, 1);
        return new VxlanQueue(
                socket, new TunnelReader(socket, spec.vni(), losses), new TunnelWriter(socket, spec, offloads, losses));
    }

    @Override
    public String description() {
        return "vxlan:%s (VNI %d, peer %s, %s)"
                .formatted(
                        text(spec.local()),
                        spec.vni(),
                        text(spec.peer()),
                        offloads ? "UDP offloads" : "no UDP offloads");
    }

    private static String text(InetSocketAddress endpoint) {
        String host = endpoint.getAddress().getHostAddress();
        boolean ipv6 = endpoint.getAddress() instanceof Inet6Address;
        return (ipv6 ? "[" + host.replaceFirst("(^|:)(0(:|$)){2,}", "::") + "]" : host) + ":" + endpoint.getPort();
    }

    @Override
    public PortQueue queue(int worker) {
        return queues.get(worker);
    }

    @Override
    public int maxFrameBytes() {
        return VxlanHeader.MAX_FRAME_BYTES;
    }

    @Override
    public Map<String, Long> deviceCounters() {
        long drops = queues.stream().mapToLong(queue -> queue.socket().drops()).sum();
        Map<String, Long> counters = new LinkedHashMap<>();
        counters.put("missed", drops);
        // The kernel counts a run that it drops as one.
        boolean runs = queues.stream().anyMatch(queue -> queue.reader().sawRuns());
        counters.put("missedAtMost", runs ? drops * LONGEST_RUN : drops);
        counters.put("notVxlan", losses.notVxlan.get());
        counters.put("otherVni", losses.otherVni.get());
        counters.put("tooLong", losses.tooLong.get());
        counters.put("receiveErrors", losses.receiveErrors.get());
        counters.put("transmitErrors", losses.transmitErrors.get());
        return counters;
    }

    @Override
    public long unsent() {
        return losses.transmitErrors.get();
    }

    @Override
    public void close() {
        queues.forEach(queue -> queue.socket().close());
    }
}
