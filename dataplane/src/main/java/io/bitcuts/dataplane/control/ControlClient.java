package io.bitcuts.dataplane.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.bitcuts.dataplane.connections.ConnectionPage;
import io.bitcuts.dataplane.http.Request;
import io.bitcuts.dataplane.http.Response;
import io.bitcuts.dataplane.http.SocketClient;
import io.bitcuts.dataplane.rules.Change;
import io.bitcuts.dataplane.rules.ChangeOptions;
import io.bitcuts.dataplane.rules.RuleTraffic;
import io.bitcuts.dataplane.status.Status;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.Bundle;
import io.bitcuts.rules.files.DirectionOptions;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.text.ByteSources;
import io.bitcuts.shim.HostException;
import io.bitcuts.text.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Calls the control API. A refusal becomes the exception that it was in the dataplane. */
public final class ControlClient {
    private static final byte[] NO_BODY = {};

    private final SocketClient socket;
    private final ChangeOptions changeOptions;
    private final @Nullable Direction direction;

    public ControlClient(Path socket, Duration timeout) {
        this(new SocketClient(socket, timeout), ChangeOptions.UNCONDITIONAL, null);
    }

    private ControlClient(SocketClient socket, ChangeOptions changeOptions, @Nullable Direction direction) {
        this.socket = socket;
        this.changeOptions = changeOptions;
        this.direction = direction;
    }

    /** A client whose changes are only tried, or need the running rules to have this revision or digest. */
    public ControlClient withOptions(@Nullable String expected, boolean dryRun) {
        if (expected != null && !expected.matches("[0-9a-f]{1,64}")) {
            throw new InputException("'" + expected + "' is neither a revision nor a digest; status shows both");
        }
        return new ControlClient(socket, new ChangeOptions(expected, dryRun), direction);
    }

    /** A client that shows and changes the rules of one direction. Null leaves the choice to the dataplane. */
    public ControlClient withDirection(@Nullable Direction chosen) {
        return new ControlClient(socket, changeOptions, chosen);
    }

    public Status status() {
        return read(get(ControlRoutes.STATUS, Map.of()), Status.class);
    }

    /** A rule file. */
    public String rules() {
        return get(ControlRoutes.RULES, directed(Map.of())).bodyText();
    }

    public RuleTraffic counters() {
        return read(get(ControlRoutes.COUNTERS, directed(Map.of())), RuleTraffic.class);
    }

    /** The first page starts at 0. */
    public ConnectionPage connections(int from) {
        return read(get(ControlRoutes.CONNECTIONS, Map.of("from", "" + from)), ConnectionPage.class);
    }

    /** Waits out a window, and gives the rules that decided most in it. */
    public RuleTraffic busiest(int count, Duration window) {
        Map<String, String> query = Map.of("busiest", "" + count, "window", window.toNanos() / 1_000 + "us");
        return read(get(ControlRoutes.COUNTERS, directed(query)), RuleTraffic.class);
    }

    /** Hands a pcapng stream to the reader. The numbers may be left out. */
    public void capture(
            boolean deniedOnly, @Nullable Integer rule, @Nullable Integer count, Consumer<InputStream> reader) {
        Map<String, String> query = new HashMap<>(Map.of(CaptureRoute.DENIED, "" + deniedOnly));
        Optional.ofNullable(rule).ifPresent(number -> query.put(CaptureRoute.RULE, number.toString()));
        Optional.ofNullable(count).ifPresent(number -> query.put(CaptureRoute.COUNT, number.toString()));
        checked(socket.send(new Request("GET", CaptureRoute.PATH, directed(query), null, NO_BODY), reader));
    }

    public Change insert(int position, String rule) {
        return change("POST", ControlRoutes.RULES + "/" + position, Map.of(), rule.getBytes(UTF_8));
    }

    public Change delete(int position) {
        return change("DELETE", ControlRoutes.RULES + "/" + position, Map.of(), NO_BODY);
    }

    public Change editSet(boolean adding, String name, List<String> members) {
        return change(
                adding ? "POST" : "DELETE",
                ControlRoutes.SET,
                Map.of(LoadRequest.NAME, name),
                String.join("\n", members).getBytes(UTF_8));
    }

    /** Sends a file's bytes as they are. Options that are not said here are the dataplane's own. */
    public Change load(String name, InputStream file, ReadOptions options, DirectionOptions directions)
            throws IOException {
        Map<String, String> query = LoadParameters.write(options);
        query.put(LoadRequest.NAME, name);
        if (directions.reverse() != null) {
            query.put(LoadRequest.REVERSE, directions.reverse());
        }
        if (!directions.interfaces().isEmpty()) {
            query.put(LoadRequest.INTERFACES, String.join(",", directions.interfaces()));
        }
        byte[] body = withItsFiles(Path.of(name), file, options);
        Path reverseFile = directions.reverseFile();
        if (reverseFile != null) {
            try (InputStream second = ByteSources.open(reverseFile)) {
                int firstBytes = body.length;
                body = new SequenceInputStream(
                                new ByteArrayInputStream(body),
                                new ByteArrayInputStream(withItsFiles(reverseFile, second, options)))
                        .readNBytes(ControlRoutes.MAX_BODY_BYTES + 1);
                query.put(LoadRequest.REVERSE_NAME, reverseFile.toString());
                query.put(LoadRequest.REVERSE_BYTES, "" + (body.length - firstBytes));
            }
        }
        if (body.length > ControlRoutes.MAX_BODY_BYTES) {
            throw new InputException(name + ": the API takes at most 256 MB; gzip the file");
        }

        return change("PUT", ControlRoutes.RULES, query, body);
    }

    /** The dataplane opens no file for a request, so what the rules include goes with them. */
    private static byte[] withItsFiles(Path name, InputStream file, ReadOptions options) throws IOException {
        byte[] bytes = file.readNBytes(ControlRoutes.MAX_BODY_BYTES + 1);
        return bytes.length > ControlRoutes.MAX_BODY_BYTES ? bytes : Bundle.pack(name, bytes, options);
    }

    private Change change(String method, String path, Map<String, String> parameters, byte[] body) {
        Map<String, String> query = directed(parameters);
        if (changeOptions.dryRun()) {
            query.put(ControlRoutes.DRY_RUN, "true");
        }
        String ifMatch = changeOptions.expected() == null ? null : "\"" + changeOptions.expected() + "\"";
        return read(send(new Request(method, path, query, ifMatch, body)), Change.class);
    }

    private Map<String, String> directed(Map<String, String> parameters) {
        Map<String, String> query = new HashMap<>(parameters);
        if (direction != null) {
            query.put(ControlRoutes.DIRECTION, direction.toString());
        }
        return query;
    }

    private Response get(String path, Map<String, String> query) {
        return send(new Request("GET", path, query, null, NO_BODY));
    }

    private Response send(Request request) {
        return checked(socket.send(request));
    }

    private Response checked(Response response) {
        if (response.status() == Response.OK) {
            return response;
        }
        String error = String.valueOf(read(response, Map.class).get("error"));
        throw response.status() < Response.INTERNAL_ERROR ? new InputException(error) : new HostException(error);
    }

    private <T> T read(Response response, Class<T> type) {
        try {
            return Json.MAPPER.readValue(response.body(), type);
        } catch (IOException failure) {
            throw new HostException(socket.socket() + ": unexpected answer with status " + response.status(), failure);
        }
    }
}
