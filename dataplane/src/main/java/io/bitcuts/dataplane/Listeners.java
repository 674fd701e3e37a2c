package io.bitcuts.dataplane;

import io.bitcuts.dataplane.control.ControlRoutes;
import io.bitcuts.dataplane.control.ReadOnlyRoutes;
import io.bitcuts.dataplane.http.HttpListeners;
import io.bitcuts.dataplane.http.ListenAddress;
import io.bitcuts.dataplane.rules.RuleControl;
import io.bitcuts.dataplane.status.Monitor;
import io.bitcuts.dataplane.takeover.TakeOverRoute;
import io.bitcuts.text.Log;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** The metrics listener and the control socket. */
final class Listeners implements AutoCloseable {
    private final Settings settings;
    private final Log log;
    private final ReadOnlyRoutes readOnly;
    private final CompletableFuture<Monitor> started = new CompletableFuture<>();
    private @Nullable HttpListeners http;
    private volatile @Nullable Monitor whileForwarding;

    Listeners(Settings settings, Log log) {
        this.settings = settings;
        this.log = log;
        readOnly = new ReadOnlyRoutes(() -> whileForwarding, settings.perRuleMetrics());
    }

    void openMetrics() {
        InetSocketAddress address = settings.metricsAddress();
        if (address != null) {
            log.note("metrics on http://" + ListenAddress.format(http().listen(address, readOnly)) + "/metrics");
        }
    }

    void openControl(Path socket, RuleControl rules, TakeOverRoute takeOver) {
        http().listen(socket, ControlRoutes.MAX_BODY_BYTES, new ControlRoutes(rules, started, readOnly, takeOver));
        if (socket.equals(settings.controlSocket())) {
            log.note("control on " + socket + ", through " + http().transport());
        }
    }

    private HttpListeners http() {
        if (http == null) {
            http = new HttpListeners();
        }
        return http;
    }

    /** Until now only probes and dry runs were answered. */
    void serve(Monitor monitor) {
        whileForwarding = monitor;
        started.complete(monitor);
    }

    void draining() {
        whileForwarding = null;
    }

    @Override
    public void close() {
        started.completeExceptionally(new IllegalStateException("the dataplane did not start"));
        CloseHelper.close(http);
        http = null;
    }
}
