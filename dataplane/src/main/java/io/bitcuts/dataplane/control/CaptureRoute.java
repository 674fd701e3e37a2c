package io.bitcuts.dataplane.control;

import io.bitcuts.dataplane.capture.CaptureStream;
import io.bitcuts.dataplane.http.Request;
import io.bitcuts.dataplane.http.Response;
import io.bitcuts.dataplane.rules.RuleControl;
import io.bitcuts.dataplane.status.Monitor;
import io.bitcuts.dataplane.worker.FrameTap;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.tables.live.LivePolicy;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.text.Text;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Starts the capture that a request's parameters ask for. */
final class CaptureRoute {
    static final String PATH = "/v1/capture";
    static final String DENIED = "denied";
    static final String RULE = "rule";
    static final String COUNT = "count";

    private CaptureRoute() {}

    static Response start(Request request, Monitor monitor, RuleControl rules) {
        request.allowParameters(List.of(DENIED, RULE, COUNT, ControlRoutes.DIRECTION));
        Map<String, String> query = request.query();
        Directions<RuleList> lists = rules.current().lists();
        Direction direction =
                query.containsKey(ControlRoutes.DIRECTION) ? Direction.named(query.get(ControlRoutes.DIRECTION)) : null;
        int rule = 0;
        if (query.containsKey(RULE)) {
            rule = Numbers.parseInt(query.get(RULE), Integer.MAX_VALUE, RULE);
            Direction owner = Objects.requireNonNullElse(direction, Direction.FORWARD);
            if (rule < 1 || rule > lists.get(owner).size()) {
                throw new InputException("there is no rule " + rule + " among the "
                        + Text.count(lists.get(owner).size(), RULE));
            }
            direction = lists.shared() ? direction : owner;
        }
        long count = query.containsKey(COUNT)
                ? Numbers.parseInt(query.get(COUNT), Integer.MAX_VALUE, COUNT)
                : Long.MAX_VALUE;
        if (count == 0) {
            throw new InputException("the count is at least 1");
        }
        List<String> ports =
                monitor.portSpecs().stream().map(PortSpec::toString).toList();
        FrameTap.Filter filter = new FrameTap.Filter(request.flag(DENIED), rule, direction, count);
        return Response.streaming(
                "application/x-pcapng",
                new CaptureStream(
                        monitor.engine(), ports, () -> rules.policies().map(LivePolicy::rules), filter));
    }
}
