package io.bitcuts.dataplane.http;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import io.bitcuts.shim.HostException;
import io.bitcuts.shim.Libc;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.unix.DomainSocketAddress;
import io.netty.channel.unix.UnixChannel;
import io.netty.channel.uring.IoUring;
import io.netty.channel.uring.IoUringIoHandler;
import io.netty.channel.uring.IoUringServerDomainSocketChannel;
import io.netty.channel.uring.IoUringServerSocketChannel;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.lang.foreign.FunctionDescriptor;
import java.lang.invoke.MethodHandle;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The process's HTTP listeners, on one event loop: io_uring, or epoll where that is switched off or has no memory. */
public final class HttpListeners implements AutoCloseable {
    /** Requests for counters wait out a window, each on a thread. */
    private static final int SOCKET_THREADS = 32;

    private static final int TCP_THREADS = 2;

    private static final int OWNER_READ_WRITE = 0600;
    private static final int RING_ENTRIES = 256;
    private static final long CLOSE_SECONDS = 2;
    private static final MethodHandle FCHMOD =
            Libc.function("fchmod", FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_INT));

    static {
        NettyLog.quieten();
    }

    private final boolean ioUring;
    private final EventLoopGroup loop;
    private final List<ExecutorService> routeThreads = new ArrayList<>();
    private final List<Channel> listeners = new ArrayList<>();

    public HttpListeners() {
        this(IoUring.isAvailable());
    }

    HttpListeners(boolean tryIoUring) {
        EventLoopGroup onIoUring = tryIoUring ? ioUringLoop() : null;
        ioUring = onIoUring != null;
        loop = onIoUring != null ? onIoUring : loop(EpollIoHandler.newFactory());
    }

    /** Netty's probe makes a tiny ring, which may fit the limit on locked memory where ours does not. */
    private static @Nullable EventLoopGroup ioUringLoop() {
        try {
            return loop(IoUringIoHandler.newFactory(RING_ENTRIES));
        } catch (IllegalStateException noRing) {
            return null;
        }
    }

    private static EventLoopGroup loop(IoHandlerFactory transport) {
        return new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("bitcuts-http", true), transport);
    }

    public String transport() {
        return ioUring ? "io_uring" : "epoll";
    }

    /** Listens on a socket that only its owner can open. Closing removes it. */
    public void listen(Path socket, int maxBodyBytes, Routes routes) {
        SocketFile.makeWayFor(socket);
        ServerBootstrap bootstrap = bootstrap(maxBodyBytes, SOCKET_THREADS, routes)
                .channel(ioUring ? IoUringServerDomainSocketChannel.class : EpollServerDomainSocketChannel.class)
                .handler(new ChannelInitializer<UnixChannel>() {
                    @Override
                    protected void initChannel(UnixChannel channel) {
                        // Linux gives the file the mode that the socket had when bound, so it is never open to others.
                        if (Libc.call(FCHMOD, channel.fd().intValue(), OWNER_READ_WRITE) != 0) {
                            throw new HostException("cannot keep " + socket + " from other users");
                        }
                    }
                });
        bind(bootstrap, new DomainSocketAddress(socket.toString()), socket.toString());
    }

    /** Listens on TCP for requests without a body, and gives the address that it got. */
    public InetSocketAddress listen(InetSocketAddress address, Routes routes) {
        ServerBootstrap bootstrap = bootstrap(0, TCP_THREADS, routes)
                .channel(ioUring ? IoUringServerSocketChannel.class : EpollServerSocketChannel.class)
                .option(ChannelOption.SO_REUSEADDR, true);
        return (InetSocketAddress) bind(bootstrap, address, ListenAddress.format(address));
    }

    private ServerBootstrap bootstrap(int maxBodyBytes, int threads, Routes routes) {
        Clients clients = new Clients(threads);
        routeThreads.add(clients.threads());
        return new ServerBootstrap().group(loop).childHandler(new ChannelInitializer<Channel>() {
            @Override
            protected void initChannel(Channel channel) {
                clients.admit(channel);
                channel.pipeline()
                        .addLast(new HttpServerCodec())
                        .addLast(new HttpObjectAggregator(maxBodyBytes, true))
                        .addLast(new Connection(routes, clients));
            }
        });
    }

    private SocketAddress bind(ServerBootstrap bootstrap, SocketAddress address, String name) {
        ChannelFuture bound = bootstrap.bind(address).awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new HostException(
                    "cannot listen on " + name + ": " + bound.cause().getMessage(), bound.cause());
        }
        listeners.add(bound.channel());
        return bound.channel().localAddress();
    }

    /** Stops listening, and gives the requests in hand a moment to be answered. */
    @Override
    public void close() {
        listeners.forEach(listener -> listener.close().awaitUninterruptibly(CLOSE_SECONDS, TimeUnit.SECONDS));
        routeThreads.forEach(ExecutorService::shutdownNow);
        try {
            for (ExecutorService threads : routeThreads) {
                threads.awaitTermination(CLOSE_SECONDS, TimeUnit.SECONDS);
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
        loop.shutdownGracefully(0, CLOSE_SECONDS, TimeUnit.SECONDS)
                .awaitUninterruptibly(CLOSE_SECONDS, TimeUnit.SECONDS);
    }
}
