package io.bitcuts.dataplane.http;

import io.netty.channel.Channel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.LinkedHashSet;
import java.util.SequencedSet;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * The connections and route threads of one listener, both bounded. Each listener has its own, so that clients of one
 * cannot lock out those of another. The event loop owns the connections.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do about a close that fails.
final class Clients {
    static final int MOST_REQUESTS = 128;

    /** More than there can be requests in hand, so that some connection is always just waiting for its client. */
    static final int MOST_CONNECTIONS = 192;

    private final ThreadPoolExecutor threads;

    /** The longest waiting first. */
    private final SequencedSet<Channel> waitingForClient = new LinkedHashSet<>();

    private int connections;

    Clients(int threadCount) {
        threads = new ThreadPoolExecutor(
                threadCount,
                threadCount,
                1,
                TimeUnit.MINUTES,
                new ArrayBlockingQueue<>(MOST_REQUESTS - threadCount),
                new DefaultThreadFactory("bitcuts-route", true));
        threads.allowCoreThreadTimeOut(true);
    }

    /** Makes room at the cost of the longest idle connection, since the new one may be a liveness probe. */
    void admit(Channel channel) {
        channel.closeFuture().addListener(closed -> {
            connections--;
            waitingForClient.remove(channel);
        });
        if (++connections > MOST_CONNECTIONS) {
            (waitingForClient.isEmpty() ? channel : waitingForClient.removeFirst()).close();
        }
    }

    void waitsForClient(Channel channel) {
        waitingForClient.addLast(channel);
    }

    void waitsForRoute(Channel channel) {
        waitingForClient.remove(channel);
    }

    ThreadPoolExecutor threads() {
        return threads;
    }
}
