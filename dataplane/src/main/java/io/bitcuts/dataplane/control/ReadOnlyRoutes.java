package io.bitcuts.dataplane.control;

import io.bitcuts.dataplane.http.Request;
import io.bitcuts.dataplane.http.Response;
import io.bitcuts.dataplane.http.Routes;
import io.bitcuts.dataplane.rules.RuleStatistics;
import io.bitcuts.dataplane.status.Metrics;
import io.bitcuts.dataplane.status.Monitor;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Metrics, health and readiness. It holds nothing through which a rule could change. */
public final class ReadOnlyRoutes implements Routes {
    static final List<String> PATHS = List.of("/metrics", "/healthz", "/readyz");

    private final Supplier<@Nullable Monitor> whileForwarding;
    private final boolean perRuleMetrics;

    public ReadOnlyRoutes(Supplier<@Nullable Monitor> whileForwarding, boolean perRuleMetrics) {
        this.whileForwarding = whileForwarding;
        this.perRuleMetrics = perRuleMetrics;
    }

    @Override
    public Response apply(Request request) {
        if (!List.of("GET", "HEAD").contains(request.method())) {
            return Response.error(Response.METHOD_NOT_ALLOWED, "this is read-only")
                    .withHeader("allow", "GET, HEAD");
        }
        if (!PATHS.contains(request.path())) {
            return Response.error(Response.NOT_FOUND, "no such route; there are " + String.join(", ", PATHS));
        }
        // A dead worker ends the process, so a process that answers is healthy.
        if (request.path().equals("/healthz")) {
            return Response.text(Response.OK, "ok\n");
        }
        Monitor monitor = whileForwarding.get();
        if (monitor == null) {
            return Response.text(Response.UNAVAILABLE, "not forwarding\n");
        }
        return request.path().equals("/readyz") ? readiness(monitor.faults()) : metrics(monitor);
    }

    private static Response readiness(List<String> faults) {
        return faults.isEmpty()
                ? Response.text(Response.OK, "ready\n")
                : Response.text(Response.UNAVAILABLE, String.join("\n", faults) + "\n");
    }

    @Override
    public boolean isInstant(String path) {
        return !path.equals("/metrics");
    }

    /** One scrape at a time, so that many clients cannot multiply the memory that a million rules take. */
    private synchronized Response metrics(Monitor monitor) {
        return Metrics.of(
                monitor.status(), perRuleMetrics ? monitor.ruleStatistics().map(RuleStatistics::all) : null);
    }
}
