package io.bitcuts.dataplane.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.bitcuts.text.Json;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP response. Header names are in lower case.
 *
 * @param rest follows the body, if it goes on
 */
public record Response(
        int status,
        Map<String, String> headers,
        byte[] body,
        @Nullable BodyStream rest) {
    public static final int OK = 200;
    public static final int BAD_REQUEST = 400;
    public static final int NOT_FOUND = 404;
    public static final int METHOD_NOT_ALLOWED = 405;
    public static final int PRECONDITION_FAILED = 412;
    public static final int TOO_LARGE = 413;
    public static final int INTERNAL_ERROR = 500;
    public static final int UNAVAILABLE = 503;
    public static final int INSUFFICIENT_STORAGE = 507;

    public Response(int status, Map<String, String> headers, byte[] body) {
        this(status, headers, body, null);
    }

    public static Response streaming(String contentType, BodyStream body) {
        return new Response(OK, Map.of("content-type", contentType), new byte[0], body);
    }

    public static Response of(int status, String contentType, byte[] body) {
        return new Response(status, Map.of("content-type", contentType), body);
    }

    public static Response text(int status, String text) {
        return of(status, "text/plain; charset=utf-8", text.getBytes(UTF_8));
    }

    public static Response json(Object value) {
        return json(OK, value);
    }

    public static Response error(int status, String message) {
        return json(status, Map.of("error", message));
    }

    private static Response json(int status, Object value) {
        return of(status, "application/json", (Json.pretty(value) + "\n").getBytes(UTF_8));
    }

    public Response withHeader(String name, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(name, value);
        return new Response(status, more, body, rest);
    }

    public String bodyText() {
        return new String(body, UTF_8);
    }
}
