package io.bitcuts.dataplane.http;

import io.bitcuts.rules.InputException;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers one client's requests in order. The event loop owns its state; routes run elsewhere, since they block. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do about a close that fails.
final class Connection extends SimpleChannelInboundHandler<FullHttpRequest> {
    /** How long a client may take to read one response and send its next request. */
    private static final long PATIENCE_SECONDS = 60;

    private static final int MOST_PIPELINED = 8;

    private final Routes routes;
    private final Clients clients;
    private final Queue<Exchange> exchanges = new ArrayDeque<>();
    private @Nullable Future<?> deadline;

    private record Exchange(Supplier<Response> answer, boolean instant, boolean keepAlive) {}

    Connection(Routes routes, Clients clients) {
        this.routes = routes;
        this.clients = clients;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        startDeadline(context);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        cancelDeadline();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        context.close();
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest message) {
        if (exchanges.size() == MOST_PIPELINED) {
            context.close();
            return;
        }
        exchanges.add(exchange(message));
        if (exchanges.size() == 1) {
            answerNext(context);
        }
    }

    private Exchange exchange(FullHttpRequest message) {
        try {
            if (message.decoderResult().isFailure()) {
                throw new InputException("it is not HTTP, or its head is too long");
            }
            QueryStringDecoder target = new QueryStringDecoder(message.uri());
            Map<String, String> query = new HashMap<>();
            target.parameters().forEach((name, values) -> query.put(name, values.getLast()));
            Request request = new Request(
                    message.method().name(),
                    target.path(),
                    query,
                    message.headers().get(HttpHeaderNames.IF_MATCH),
                    ByteBufUtil.getBytes(message.content()));
            return new Exchange(
                    () -> routes.apply(request), routes.isInstant(request.path()), HttpUtil.isKeepAlive(message));
        } catch (InputException | IllegalArgumentException bad) {
            return new Exchange(
                    () -> Response.error(Response.BAD_REQUEST, "bad request: " + bad.getMessage()), true, false);
        }
    }

    private void answerNext(ChannelHandlerContext context) {
        cancelDeadline();
        Exchange exchange = exchanges.element();
        if (exchange.instant()) {
            send(context, answer(exchange), exchange.keepAlive());
            return;
        }
        clients.waitsForRoute(context.channel());
        try {
            clients.threads().execute(() -> {
                Response response = answer(exchange);
                context.executor().execute(() -> send(context, response, exchange.keepAlive()));
            });
        } catch (RejectedExecutionException full) {
            send(
                    context,
                    Response.error(Response.UNAVAILABLE, "the dataplane has too many requests in hand, or is stopping"),
                    false);
        }
    }

    private static Response answer(Exchange exchange) {
        try {
            return exchange.answer().get();
        } catch (OutOfMemoryError full) {
            return Response.error(Response.INSUFFICIENT_STORAGE, "the dataplane has too little memory for this");
        } catch (RuntimeException failure) {
            return Response.error(Response.INTERNAL_ERROR, "internal error: " + failure);
        }
    }

    private void send(ChannelHandlerContext context, Response response, boolean keepAlive) {
        if (response.rest() != null) {
            new StreamSender(context.channel(), response.rest(), clients.threads()).start(response);
            return;
        }
        startDeadline(context);
        context.writeAndFlush(encode(response, keepAlive)).addListener(written -> {
            exchanges.remove();
            if (!keepAlive || !written.isSuccess()) {
                context.close();
            } else if (!exchanges.isEmpty()) {
                answerNext(context);
            }
        });
    }

    static FullHttpResponse encode(Response response, boolean keepAlive) {
        FullHttpResponse message = new DefaultFullHttpResponse(
                HttpVersion.HTTP_1_1,
                HttpResponseStatus.valueOf(response.status()),
                Unpooled.wrappedBuffer(response.body()));
        response.headers().forEach(message.headers()::set);
        HttpUtil.setContentLength(message, response.body().length);
        HttpUtil.setKeepAlive(message, keepAlive);
        return message;
    }

    private void startDeadline(ChannelHandlerContext context) {
        cancelDeadline();
        if (context.channel().isActive()) {
            clients.waitsForClient(context.channel());
            deadline = context.executor().schedule(() -> context.close(), PATIENCE_SECONDS, TimeUnit.SECONDS);
        }
    }

    private void cancelDeadline() {
        if (deadline != null) {
            deadline.cancel(false);
        }
    }
}
