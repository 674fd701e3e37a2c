package io.bitcuts.dataplane.worker;

/** Why a permitted frame did not leave. */
enum Drop {
    /** The port had no room. */
    QUEUE_FULL("queueFull"),
    /** The frame is longer than the port can transmit. */
    TOO_LONG("tooLong"),
    /** A rule forwards to a port that the dataplane does not have. */
    NO_SUCH_PORT("noSuchPort"),
    /** Forwarding is switched off. */
    NO_FORWARD("noForward"),
    /** The frame was still waiting for room when the worker stopped. */
    SHUTDOWN("shutdown"),
    /** The port's link was down, or the port was being opened again. */
    LINK_DOWN("linkDown");

    private final String label;

    Drop(String label) {
        this.label = label;
    }

    @Override
    public String toString() {
        return label;
    }
}
