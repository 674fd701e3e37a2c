package io.bitcuts.ports.vxlan;

import io.bitcuts.ports.host.NettyLog;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.unix.UnixChannelOption;
import io.netty.channel.uring.IoUring;
import io.netty.channel.uring.IoUringChannelOption;
import io.netty.channel.uring.IoUringDatagramChannel;
import io.netty.channel.uring.IoUringIoHandler;
import java.util.Locale;

/** How Netty reaches the kernel. Both ways move a batch of datagrams in one system call. */
enum DatagramTransport {
    IO_URING,
    EPOLL;

    /** The kernel grants no more than net.core.rmem_max and wmem_max. */
    static final int SOCKET_BUFFER_BYTES = 4 << 20;

    /** One byte more than the longest datagram shows that a longer one was cut. */
    private static final int SLOT_BYTES = Tunnel.HEADER_BYTES + VxlanQueue.MAX_FRAME_BYTES + 1;

    /** A turn of the event loop sends one batch. It reads more, or a backlog in the socket would never shrink. */
    private static final int READS_PER_TURN = 4;

    private static final int RING_ENTRIES = 4 * Tunnel.BATCH;

    static {
        NettyLog.quieten();
    }

    static DatagramTransport of(VxlanSpec spec) {
        return !spec.epoll() && IO_URING.available() ? IO_URING : EPOLL;
    }

    boolean available() {
        return this == IO_URING ? IoUring.isAvailable() : Epoll.isAvailable();
    }

    IoHandlerFactory handlers() {
        return this == IO_URING ? IoUringIoHandler.newFactory(RING_ENTRIES) : EpollIoHandler.newFactory();
    }

    /** @param shared whether further sockets will bind to its port, among which the kernel spreads the senders */
    DatagramChannel newChannel(VxlanSpec spec, boolean shared) {
        SocketProtocolFamily family = spec.ipv6() ? SocketProtocolFamily.INET6 : SocketProtocolFamily.INET;
        DatagramChannel channel =
                this == IO_URING ? new IoUringDatagramChannel(family) : new EpollDatagramChannel(family);
        channel.config()
                .setReceiveBufferSize(SOCKET_BUFFER_BYTES)
                .setSendBufferSize(SOCKET_BUFFER_BYTES)
                .setRecvByteBufAllocator(
                        new FixedRecvByteBufAllocator(SLOT_BYTES * Tunnel.BATCH).maxMessagesPerRead(READS_PER_TURN));
        channel.config().setOption(UnixChannelOption.SO_REUSEPORT, shared);
        channel.config()
                .setOption(
                        this == IO_URING
                                ? IoUringChannelOption.MAX_DATAGRAM_PAYLOAD_SIZE
                                : EpollChannelOption.MAX_DATAGRAM_PAYLOAD_SIZE,
                        SLOT_BYTES);
        return channel;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
