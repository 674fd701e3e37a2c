package io.bitcuts.classifier;

public final class Burst {
    public static final int CAPACITY = 64;

    public Burst() {}

    public native void clear();

    public native int size();

    public native int add(Header header);

    public native int addIpv4(int from, int to, int protocol, int fromPort, int toPort);

    public native int addIpv6(
            long fromHigh, long fromLow, long toHigh, long toLow, int protocol, int fromPort, int toPort);

    public native void setTcpFlags(int index, int flags);

    public native void setIcmp(int index, int type, int code);

    public native int rule(int index);

    public native boolean permitted(int index);

    public native int forwardPort(int index);
}
