package io.bitcuts.dataplane.http;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;

/** Sends a {@link BodyStream} one part at a time, so that a slow client ties up no thread and no more memory. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do about a close that fails.
record StreamSender(Channel channel, BodyStream body, Executor threads) {
    void start(Response response) {
        channel.closeFuture().addListener(_ -> body.close());
        HttpResponse head =
                new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(response.status()));
        response.headers().forEach(head.headers()::set);
        HttpUtil.setKeepAlive(head, false);
        send(head);
    }

    private void send(Object message) {
        channel.writeAndFlush(message).addListener(written -> {
            try {
                if (written.isSuccess()) {
                    threads.execute(this::sendNext);
                    return;
                }
            } catch (RejectedExecutionException stopping) {
                // The body ends here.
            }
            channel.close();
        });
    }

    private void sendNext() {
        byte[] part = null;
        try {
            part = body.next();
        } finally {
            if (part == null) {
                channel.close();
            } else {
                send(new DefaultHttpContent(Unpooled.wrappedBuffer(part)));
            }
        }
    }
}
