package io.bitcuts.ports.link;

import io.bitcuts.ports.port.LinkState;
import io.bitcuts.ports.port.Port;
import io.bitcuts.text.Log;
import io.bitcuts.text.Text;
import java.time.Duration;
import java.util.Optional;

/** One port's outages. An outage may change its reason on the way, and still has two lines in the log. */
final class WatchedPort {
    /** Opening may restart a device, so a port that refuses is not asked at every look. */
    private static final Duration RETRY_PAUSE = Duration.ofMillis(500);

    private final Port port;
    private final String name;
    private volatile LinkState state = LinkState.UP;
    private long lostNs;
    private long refusedNs;
    private String refusal = "";
    private String heldFor = "";

    WatchedPort(Port port, String name) {
        this.port = port;
        this.name = name;
    }

    LinkState state() {
        return state;
    }

    /** What was wrong at the last look. Any thread may ask. */
    Optional<String> fault() {
        LinkState last = state;
        return last.faulty() ? Optional.of("port " + name + " " + last.reason()) : Optional.empty();
    }

    /** An outage that lasts will seem new. */
    void forget() {
        state = LinkState.UP;
        refusal = "";
    }

    void holdDownFor(WatchedPort partner, Log log) {
        if (switchLink(false, log)) {
            heldFor = partner.name;
        }
    }

    void release(Log log) {
        if (!heldFor.isEmpty()) {
            heldFor = "";
            switchLink(true, log);
        }
    }

    private boolean switchLink(boolean on, Log log) {
        try {
            port.switchLink(on);
            return true;
        } catch (RuntimeException failure) {
            log.warn("port " + name + " cannot mirror its partner's link: " + failure.getMessage());
            return false;
        }
    }

    void tend(Log log, long nowNs) {
        try {
            look(log, nowNs);
            if (state.kind() == LinkState.Kind.STALE
                    && (refusal.isEmpty() || nowNs - refusedNs >= RETRY_PAUSE.toNanos())) {
                port.reopen();
            }
        } catch (RuntimeException failure) {
            refusedNs = nowNs;
            String message = String.valueOf(failure.getMessage());
            if (!message.equals(refusal)) {
                log.warn("port " + name + " cannot be opened again yet: " + message);
            }
            refusal = message;
        }
    }

    private void look(Log log, long nowNs) {
        LinkState before = state;
        state = port.linkState();
        if (state.faulty() && !before.faulty()) {
            lostNs = nowNs;
            String reason = heldFor.isEmpty() ? state.reason() : "is held down until " + heldFor + " is back";
            log.warn("port " + name + " " + reason + "; frames for it are dropped");
        } else if (before.faulty() && !state.faulty()) {
            refusal = "";
            log.note("port " + name + " is back after " + Text.nanoseconds(nowNs - lostNs) + ": " + port.description());
        }
    }
}
