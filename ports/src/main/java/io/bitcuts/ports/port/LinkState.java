package io.bitcuts.ports.port;

/**
 * Whether a port can carry frames.
 *
 * @param reason why not, as it reads after the port's name; empty if it can
 */
public record LinkState(Kind kind, String reason) {
    public static final LinkState UP = new LinkState(Kind.UP, "");
    public static final LinkState WAITING = new LinkState(Kind.WAITING, "waits for its peer");

    public enum Kind {
        UP,
        /** A server without a client, which is no fault: the client may be waiting for us to be ready. */
        WAITING,
        /** The link or the device is gone. */
        DOWN,
        /** The device is there, but the port must {@link Port#reopen} before it can use it. */
        STALE
    }

    public static LinkState down(String reason) {
        return new LinkState(Kind.DOWN, reason);
    }

    public static LinkState stale(String reason) {
        return new LinkState(Kind.STALE, reason);
    }

    public boolean up() {
        return kind == Kind.UP;
    }

    public boolean faulty() {
        return kind == Kind.DOWN || kind == Kind.STALE;
    }
}
