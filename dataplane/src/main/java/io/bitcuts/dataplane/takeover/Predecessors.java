package io.bitcuts.dataplane.takeover;

import io.bitcuts.dataplane.http.Request;
import io.bitcuts.dataplane.http.Response;
import io.bitcuts.dataplane.http.SocketClient;
import io.bitcuts.dataplane.http.SocketFile;
import io.bitcuts.dataplane.rules.RuleSettings;
import io.bitcuts.dataplane.state.SavedState;
import io.bitcuts.dataplane.state.StateDirectory;
import io.bitcuts.ports.host.PlantedFiles;
import io.bitcuts.rules.InputException;
import io.bitcuts.shim.HostException;
import io.bitcuts.text.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the dataplane to take over. */
public final class Predecessors {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private Predecessors() {}

    /** Null if none listens there, so that a config with {@code take-over} serves for a first start too. */
    public static @Nullable Predecessor at(
            Path control, RuleSettings settings, @Nullable StateDirectory state, Log log) {
        try {
            if (!SocketFile.hasListener(control)) {
                return null;
            }
            Optional<String> flaw = PlantedFiles.suspicion(control);
            if (flaw.isPresent()) {
                throw new InputException(control + ": " + flaw.get() + "; take over as the dataplane's own user");
            }
        } catch (IOException failure) {
            throw failed(control, failure);
        }
        Response rules = send(control, "GET", TakeOverChannel.ROUTE);
        return rules.status() == Response.NOT_FOUND
                ? new FirstReleasePredecessor(control, settings, state, log)
                : new YieldingPredecessor(control, SavedState.fromBytes(control.toString(), body(control, rules)));
    }

    static byte[] call(Path control, String method, String route) {
        return body(control, send(control, method, route));
    }

    private static Response send(Path control, String method, String route) {
        return new SocketClient(control, PATIENCE).send(new Request(method, route, Map.of(), null, new byte[0]));
    }

    private static byte[] body(Path control, Response response) {
        if (response.status() != Response.OK) {
            throw failed(
                    control,
                    new IOException("it answers " + response.bodyText().strip().replaceAll("\\s+", " ")));
        }
        return response.body();
    }

    static HostException failed(Path control, IOException cause) {
        return new HostException("cannot take over the dataplane on " + control + ": " + cause.getMessage(), cause);
    }
}
