package io.bitcuts.dataplane.takeover;

import io.bitcuts.dataplane.http.Request;
import io.bitcuts.dataplane.http.Response;
import io.bitcuts.dataplane.rules.RuleControl;
import io.bitcuts.ports.port.XdpLink;
import io.bitcuts.rules.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** The running dataplane's side of the first two steps in {@link TakeOverChannel}. */
public final class TakeOverRoute {
    public static final String PATH = TakeOverChannel.ROUTE;

    private final Path control;
    private final RuleControl rules;
    private final Supplier<List<XdpLink>> links;
    private volatile @Nullable Successor successor;

    public TakeOverRoute(Path control, RuleControl rules, Supplier<List<XdpLink>> links) {
        this.control = control;
        this.rules = rules;
        this.links = links;
    }

    /** Where the new dataplane may listen before the control socket is its own. */
    public static Path spareSocket(Path control) {
        return TakeOverChannel.pathBeside(control);
    }

    public Response apply(Request request) {
        request.allowParameters(List.of());
        return request.method().equals("POST")
                ? begin()
                : Response.of(
                        Response.OK, "application/octet-stream", rules.current().toBytes());
    }

    private synchronized Response begin() {
        if (successor != null) {
            return Response.error(Response.UNAVAILABLE, "another take-over is under way");
        }
        Successor next = null;
        try {
            next = new Successor(control, links);
            Response offer = Response.json(next.offer(rules.freeze()));
            successor = next;
            return offer;
        } catch (IOException failure) {
            CloseHelper.close(next);
            rules.thaw();
            throw new InputException(
                    "this route is for 'bitcuts dataplane --take-over': " + failure.getMessage(), failure);
        }
    }

    /** The dataplane that has begun to take over, if one has. */
    public @Nullable Successor successor() {
        return successor;
    }

    /** After a take-over that failed, lets changes and other take-overs go on. */
    public synchronized void reset() {
        CloseHelper.close(successor);
        successor = null;
        rules.thaw();
    }
}
