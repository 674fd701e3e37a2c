package io.bitcuts.ports.link;

import io.bitcuts.ports.port.LinkState;
import io.bitcuts.text.Log;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** While one link of a pair is down, holds the other down too, so that both neighbours route around the wire. */
final class LinkMirror {
    /** A link that was let go must have time to negotiate, or its partner would be taken down in turn, for ever. */
    static final Duration NEGOTIATION = Duration.ofSeconds(10);

    private final WatchedPort first;
    private final WatchedPort second;
    private @Nullable WatchedPort held;
    private @Nullable WatchedPort negotiating;
    private long releasedNs;

    LinkMirror(WatchedPort first, WatchedPort second) {
        this.first = first;
        this.second = second;
    }

    void step(Log log, long nowNs) {
        if (held != null) {
            if (!partnerOf(held).state().faulty()) {
                negotiating = held;
                releasedNs = nowNs;
                release(log);
            }
            return;
        }
        if (negotiating != null && negotiating.state().faulty() && nowNs - releasedNs < NEGOTIATION.toNanos()) {
            return;
        }
        negotiating = null;
        for (WatchedPort port : List.of(first, second)) {
            if (port.state().up() && partnerOf(port).state().kind() == LinkState.Kind.DOWN) {
                held = port;
                port.holdDownFor(partnerOf(port), log);
            }
        }
    }

    void release(Log log) {
        if (held != null) {
            held.release(log);
            held = null;
        }
    }

    private WatchedPort partnerOf(WatchedPort port) {
        return port.equals(first) ? second : first;
    }
}
