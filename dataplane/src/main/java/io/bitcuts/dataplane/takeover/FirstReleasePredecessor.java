package io.bitcuts.dataplane.takeover;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.dataplane.rules.RuleSettings;
import io.bitcuts.dataplane.state.SavedRules;
import io.bitcuts.dataplane.state.SavedState;
import io.bitcuts.dataplane.state.StateDirectory;
import io.bitcuts.ports.port.Handover;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleDigest;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.text.Json;
import io.bitcuts.text.Log;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A dataplane of release 1.0.0, which knows no take-over. It gets SIGTERM once this one is warm, and cannot return. */
final class FirstReleasePredecessor implements Predecessor {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final long POLL_NS = 2_000_000;

    private final Path control;
    private final RuleSettings settings;
    private final ProcessHandle process;

    /** Null unless it is known to be the one in which that dataplane saves. */
    private final @Nullable StateDirectory state;

    private long revision;

    FirstReleasePredecessor(Path control, RuleSettings settings, @Nullable StateDirectory state, Log log) {
        this.control = control;
        this.settings = settings;
        try (TakeOverChannel connection = TakeOverChannel.connect(control)) {
            int id = connection.peerProcess();
            process = ProcessHandle.of(id)
                    .filter(_ -> id != 0)
                    .orElseThrow(() ->
                            new IOException("it is of release 1.0.0 and in another PID namespace; stop it first"));
        } catch (IOException failure) {
            throw Predecessors.failed(control, failure);
        }
        this.state = state != null && status().path("saved").asBoolean() && state.isLockedElsewhere() ? state : null;
        log.warn(
                "the running dataplane is of release 1.0.0, so it will be stopped before the ports are opened, and cannot carry on if that fails");
    }

    private JsonNode status() {
        try {
            return Json.MAPPER
                    .readTree(Predecessors.call(control, "GET", "/v1/status"))
                    .path("rules");
        } catch (IOException failure) {
            throw Predecessors.failed(control, failure);
        }
    }

    @Override
    public @Nullable SavedState rules() {
        JsonNode status = status();
        revision = status.path("revision").asLong();
        if (state != null) {
            return state.read().orElse(null);
        }
        Path file = settings.file();
        if (revision == 1 && file != null) {
            return null;
        }
        RuleSet running = RuleFiles.read(
                status.path("name").asText(),
                new ByteArrayInputStream(Predecessors.call(control, "GET", "/v1/rules")),
                ReadOptions.DEFAULTS);
        // It does not say what its file held, so live changes win over whatever the file holds now.
        String fileDigest =
                file == null ? "" : RuleDigest.of(settings.reader().read(file).forward());
        SavedRules rules = new SavedRules(
                RuleList.of(running, revision),
                fileDigest,
                status.path("editsSinceLoad").asLong());
        return new SavedState(Directions.both(rules), revision);
    }

    @Override
    public void releaseListeners(Consumer<SavedState> changed) {
        long savedBytes = state == null ? 0 : state.size();
        while (status().path("revision").asLong() != revision) {
            savedBytes = state == null ? 0 : state.size();
            Optional.ofNullable(rules()).ifPresent(changed);
        }
        process.destroy();
        long startNs = System.nanoTime();
        while (isRunning()) {
            if (System.nanoTime() - startNs > PATIENCE.toNanos()) {
                throw Predecessors.failed(control, new IOException("it does not stop on SIGTERM"));
            }
            LockSupport.parkNanos(POLL_NS);
        }
        // It may have acknowledged one more change before the signal.
        if (state != null && state.size() != savedBytes) {
            state.read().ifPresent(changed);
        }
    }

    /** One that its parent has not yet reaped counts as alive, but has no executable any more. */
    private boolean isRunning() {
        return process.isAlive() && process.info().command().isPresent();
    }

    @Override
    public Handover ports() {
        return Handover.NONE;
    }

    @Override
    public void dismiss() {}

    @Override
    public void close() {}
}
