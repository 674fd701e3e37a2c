package io.bitcuts.classifier;

public final class Match {
    public static final int NO_RULE = 0;

    public static final int NO_PORT = -1;

    private Match() {}

    public native int rule();

    public native boolean permitted();

    public native int forwardPort();

    public native boolean equals(Object other);

    public native int hashCode();

    public native String toString();
}
