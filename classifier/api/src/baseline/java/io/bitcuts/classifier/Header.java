package io.bitcuts.classifier;

import java.net.InetAddress;

public final class Header {
    private Header() {}

    public static native Header of(InetAddress from, InetAddress to, int protocol, int fromPort, int toPort);

    public native Header withTcpFlags(int flags);

    public native Header withIcmp(int type, int code);

    public native boolean equals(Object other);

    public native int hashCode();

    public native String toString();
}
