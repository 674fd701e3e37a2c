package io.bitcuts.shim;

/** A call into the shim failed. */
public final class ShimException extends HostException {
    public static final int EPERM = 1;
    public static final int ENOMEM = 12;
    public static final int EACCES = 13;
    public static final int EBUSY = 16;
    public static final int EINVAL = 22;
    public static final int EAFNOSUPPORT = 97;
    public static final int ENOBUFS = 105;

    private final int errno;

    ShimException(String message, int errno) {
        super(message);
        this.errno = errno;
    }

    /** The kernel's code for the cause, or 0 if there is none. */
    public int errno() {
        return errno;
    }
}
