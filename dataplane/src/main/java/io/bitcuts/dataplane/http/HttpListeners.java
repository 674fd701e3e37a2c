package io.bitcuts.dataplane.http;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import io.bitcuts.ports.host.NettyLog;
import io.bitcuts.shim.HostException;
import io.bitcuts.shim.Libc;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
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
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** The process's HTTP listeners, on one event loop: io_uring, or epoll where that is switched off. */
public final class HttpListeners implements AutoCloseable {
    /** For each listener, so that clients of one cannot lock out those of another. */
    private static final int MOST_CONNECTIONS = 128;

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
    private final ExecutorService routeThreads =
            Executors.newCachedThreadPool(new DefaultThreadFactory("bitcuts-route", true));
    private final List<Channel> listeners = new ArrayList<>();

    public HttpListeners() {
        this(IoUring.isAvailable());
    }

    HttpListeners(boolean ioUring) {
        this.ioUring = ioUring;
        this.loop = new MultiThreadIoEventLoopGroup(
                1,
                new DefaultThreadFactory("bitcuts-http", true),
                ioUring ? IoUringIoHandler.newFactory(RING_ENTRIES) : EpollIoHandler.newFactory());
    }

    public String transport() {
        return ioUring ? "io_uring" : "epoll";
    }

    /** Listens on a socket that only its owner can open. Closing removes it. */
    public void listen(Path socket, int maxBodyBytes, Function<Request, Response> routes) {
        SocketFile.makeWayFor(socket);
        ServerBootstrap bootstrap = bootstrap(maxBodyBytes, routes)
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
    public InetSocketAddress listen(InetSocketAddress address, Function<Request, Response> routes) {
        ServerBootstrap bootstrap = bootstrap(0, routes)
                .channel(ioUring ? IoUringServerSocketChannel.class : EpollServerSocketChannel.class)
                .option(ChannelOption.SO_REUSEADDR, true);
        return (InetSocketAddress) bind(bootstrap, address, ListenAddress.format(address));
    }

    private ServerBootstrap bootstrap(int maxBodyBytes, Function<Request, Response> routes) {
        AtomicInteger connections = new AtomicInteger();
        return new ServerBootstrap().group(loop).childHandler(new ChannelInitializer<Channel>() {
            @Override
            @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do about a close that fails.
            protected void initChannel(Channel channel) {
                channel.closeFuture().addListener(closed -> connections.decrementAndGet());
                if (connections.incrementAndGet() > MOST_CONNECTIONS) {
                    channel.close();
                    return;
                }
                channel.pipeline()
                        .addLast(new HttpServerCodec())
                        .addLast(new HttpObjectAggregator(maxBodyBytes, true))
                        .addLast(new Connection(routes, routeThreads));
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
        routeThreads.shutdownNow();
        try {
            routeThreads.awaitTermination(CLOSE_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
        loop.shutdownGracefully(0, CLOSE_SECONDS, TimeUnit.SECONDS)
                .awaitUninterruptibly(CLOSE_SECONDS, TimeUnit.SECONDS);
    }
}
