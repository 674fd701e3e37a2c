package io.bitcuts.ports.vxlan;

import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.shim.HostException;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.unix.UnixChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** One tunnel endpoint, with a socket and an event loop for each worker. */
final class VxlanPort implements Port {
    private static final long CLOSE_SECONDS = 2;
    private static final int INODE_COLUMN = 9;

    private final VxlanSpec spec;
    private final DatagramTransport transport;
    private final EventLoopGroup loops;
    private final List<Channel> channels = new ArrayList<>();
    private final List<VxlanQueue> queues = new ArrayList<>();
    private final Set<String> socketNames = new HashSet<>();
    private final Tunnel.Losses losses = new Tunnel.Losses();
    private long socketDrops;

    VxlanPort(VxlanSpec spec, int workers) {
        this.spec = spec;
        transport = DatagramTransport.of(spec);
        loops = new MultiThreadIoEventLoopGroup(
                workers, new DefaultThreadFactory("bitcuts-vxlan", true), transport.handlers());
        try {
            for (int worker = 0; worker < workers; worker++) {
                bind(transport.newChannel(spec, workers > 1));
            }
        } catch (RuntimeException failure) {
            close();
            throw failure;
        }
    }

    private void bind(Channel channel) {
        Tunnel tunnel = new Tunnel(spec, losses, channel);
        channel.pipeline().addLast(tunnel);
        require(loops.register(channel));
        channels.add(channel);
        require(channel.bind(spec.local()));
        queues.add(tunnel.queue());
        KernelFiles.HOST
                .linkName("proc/self/fd/" + ((UnixChannel) channel).fd().intValue())
                .ifPresent(socketNames::add);
    }

    private void require(ChannelFuture step) {
        if (!step.awaitUninterruptibly().isSuccess()) {
            throw new HostException("port " + spec.spec() + ": " + step.cause().getMessage(), step.cause());
        }
    }

    @Override
    public String description() {
        return "vxlan:%s (VNI %d, peer %s, %s)"
                .formatted(
                        NetUtil.toSocketAddressString(spec.local()),
                        spec.vni(),
                        NetUtil.toSocketAddressString(spec.peer()),
                        transport);
    }

    @Override
    public PortQueue queue(int worker) {
        return queues.get(worker);
    }

    @Override
    public int maxFrameBytes() {
        return VxlanQueue.MAX_FRAME_BYTES;
    }

    @Override
    public synchronized Map<String, Long> deviceCounters() {
        // The kernel's count goes with the socket, so the largest one seen stands.
        socketDrops = Math.max(socketDrops, readSocketDrops());
        Map<String, Long> counters = new LinkedHashMap<>();
        counters.put("missed", losses.missed.sum() + socketDrops);
        counters.put("notVxlan", losses.notVxlan.sum());
        counters.put("otherVni", losses.otherVni.sum());
        counters.put("tooLong", losses.tooLong.sum());
        counters.put("receiveErrors", losses.receiveErrors.sum());
        counters.put("transmitErrors", losses.transmitErrors.sum());
        return counters;
    }

    private long readSocketDrops() {
        return KernelFiles.HOST.table(spec.ipv6() ? "proc/self/net/udp6" : "proc/self/net/udp").stream()
                .filter(row ->
                        row.size() > INODE_COLUMN && socketNames.contains("socket:[" + row.get(INODE_COLUMN) + "]"))
                .mapToLong(row -> Long.parseLong(row.getLast()))
                .sum();
    }

    @Override
    public void close() {
        deviceCounters();
        channels.forEach(channel -> channel.close().awaitUninterruptibly(CLOSE_SECONDS, TimeUnit.SECONDS));
        loops.shutdownGracefully(0, CLOSE_SECONDS, TimeUnit.SECONDS)
                .awaitUninterruptibly(CLOSE_SECONDS, TimeUnit.SECONDS);
    }
}
