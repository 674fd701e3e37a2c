package io.bitcuts.dataplane.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.bitcuts.shim.HostException;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.URLEncoder;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.agrona.CloseHelper;

/**
 * Sends requests to {@link HttpListeners} over a Unix socket, one to a connection. The JDK's HTTP client cannot use
 * such a socket, and starting Netty would double the time that a command takes.
 */
public record SocketClient(Path socket, Duration timeout) {
    private static final int MAX_HEAD_LINE_BYTES = 8192;

    public Response send(Request request) {
        return send(request, _ -> {});
    }

    /** An answer without a length goes to {@code reader}, which may take any time, and the response has no body. */
    public Response send(Request request, Consumer<InputStream> reader) {
        try (SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX)) {
            Future<?> deadline = ForkJoinPool.commonPool()
                    .schedule(() -> CloseHelper.quietClose(channel), timeout.toNanos(), TimeUnit.NANOSECONDS);
            try {
                connect(channel);
                ByteBuffer[] parts = {ByteBuffer.wrap(head(request).getBytes(UTF_8)), ByteBuffer.wrap(request.body())};
                while (parts[0].hasRemaining() || parts[1].hasRemaining()) {
                    channel.write(parts);
                }
                return read(new BufferedInputStream(Channels.newInputStream(channel)), stream -> {
                    deadline.cancel(false);
                    reader.accept(stream);
                });
            } finally {
                deadline.cancel(false);
            }
        } catch (IOException failure) {
            String cause = failure instanceof ClosedChannelException ? "no answer in time" : failure.getMessage();
            String doubt = request.method().equals("GET") ? "" : "; the change may or may not have been made";
            throw new HostException(socket + ": " + cause + doubt, failure);
        }
    }

    private void connect(SocketChannel channel) {
        try {
            channel.connect(UnixDomainSocketAddress.of(socket));
        } catch (IOException failure) {
            String cause = failure instanceof ConnectException || Files.notExists(socket)
                    ? "no dataplane is listening there; start one with --control " + socket
                    : "cannot connect: " + failure.getMessage() + "; only the dataplane's own user and root may";
            throw new HostException(socket + ": " + cause, failure);
        }
    }

    private static String head(Request request) {
        String query = request.query().entrySet().stream()
                .map(pair -> pair.getKey() + "=" + URLEncoder.encode(pair.getValue(), UTF_8))
                .collect(Collectors.joining("&"));
        return request.method() + " " + request.path() + (query.isEmpty() ? "" : "?" + query) + " HTTP/1.1\r\n"
                + "host: localhost\r\nconnection: close\r\ncontent-length: " + request.body().length + "\r\n"
                + (request.ifMatch() == null ? "" : "if-match: " + request.ifMatch() + "\r\n") + "\r\n";
    }

    private static Response read(InputStream input, Consumer<InputStream> reader) throws IOException {
        String[] statusLine = readLine(input).split(" ", 3);
        if (statusLine.length < 2 || !statusLine[0].startsWith("HTTP/")) {
            throw new IOException("what listens there is not a dataplane");
        }
        Map<String, String> headers = new HashMap<>();
        for (String line = readLine(input); !line.isEmpty(); line = readLine(input)) {
            String[] pair = line.split(":", 2);
            headers.put(pair[0].toLowerCase(Locale.ROOT), pair[pair.length - 1].strip());
        }
        try {
            if (!headers.containsKey("content-length")) {
                reader.accept(input);
                return new Response(Integer.parseInt(statusLine[1]), headers, new byte[0]);
            }
            int length = Integer.parseInt(headers.getOrDefault("content-length", ""));
            byte[] body = input.readNBytes(length);
            if (body.length < length) {
                throw new EOFException("the answer is cut short");
            }
            return new Response(Integer.parseInt(statusLine[1]), headers, body);
        } catch (IllegalArgumentException notANumber) {
            throw new IOException("what listens there is not a dataplane", notANumber);
        }
    }

    private static String readLine(InputStream input) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = input.read(); next != '\n'; next = input.read()) {
            if (next < 0 || line.size() == MAX_HEAD_LINE_BYTES) {
                throw new EOFException("the connection ended without an answer");
            }
            line.write(next);
        }
        return line.toString(ISO_8859_1).strip();
    }
}
