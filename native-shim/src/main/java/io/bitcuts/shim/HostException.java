package io.bitcuts.shim;

/** The host lacks something. The message says what, and where it can, the command that supplies it. */
public class HostException extends RuntimeException {
    public HostException(String message) {
        super(message);
    }

    public HostException(String message, Throwable cause) {
        super(message, cause);
    }
}
