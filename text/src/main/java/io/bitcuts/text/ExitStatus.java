package io.bitcuts.text;

/** How a command ends. */
public final class ExitStatus {
    public static final int DONE = 0;
    public static final int CHECK_FAILED = 1;
    public static final int BAD_INPUT = 2;
    public static final int HOST_LACKS = 3;

    private ExitStatus() {}
}
