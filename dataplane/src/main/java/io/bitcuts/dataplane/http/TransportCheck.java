package io.bitcuts.dataplane.http;

import io.bitcuts.ports.host.Finding;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.uring.IoUring;

/** Which of Netty's transports the HTTP listeners would get. */
public final class TransportCheck {
    private TransportCheck() {}

    public static Finding ofHost() {
        NettyLog.quieten();
        if (IoUring.isAvailable()) {
            return Finding.ok("io_uring", "available");
        }
        return Epoll.isAvailable()
                ? Finding.ok("io_uring", "switched off or filtered out, so the control API uses epoll")
                : Finding.warning(
                        "io_uring",
                        "Netty's native transports do not load, so there can be no control API and no metrics",
                        "name a folder that allows programs in BITCUTS_JAVA_OPTS=-Dio.netty.native.workdir=FOLDER");
    }
}
