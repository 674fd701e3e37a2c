package io.bitcuts.rules.model;

/** What happens to a packet. The code fits {@link #CODE_BITS} bits. */
public record Action(int code) {
    public static final int CODE_BITS = 9;
    public static final int DENY_CODE = 0;
    public static final int PERMIT_CODE = 1;
    public static final int FIRST_FORWARD_CODE = 2;
    public static final int MAX_FORWARD_PORT = 255;

    public static final Action DENY = new Action(DENY_CODE);
    public static final Action PERMIT = new Action(PERMIT_CODE);

    public Action {
        if (code < 0 || code > FIRST_FORWARD_CODE + MAX_FORWARD_PORT) {
            throw new IllegalArgumentException("no action has code " + code);
        }
    }

    public static Action forward(int port) {
        return new Action(FIRST_FORWARD_CODE + port);
    }

    /** Whether the packet goes on, to the opposite port or to a numbered one. */
    public boolean passes() {
        return code != DENY_CODE;
    }

    @Override
    public String toString() {
        return switch (code) {
            case DENY_CODE -> "deny";
            case PERMIT_CODE -> "permit";
            default -> "forward:" + (code - FIRST_FORWARD_CODE);
        };
    }
}
