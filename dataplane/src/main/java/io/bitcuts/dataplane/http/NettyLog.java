package io.bitcuts.dataplane.http;

import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Netty warns, with a stack trace, where no interface has an address. That is usual for a bump in the wire. */
public final class NettyLog {
    /** A logger that nobody holds forgets its level. */
    private static final List<Logger> INTERFACE_SCANS = List.of(
            Logger.getLogger("io.netty.util.NetUtilInitializations"),
            Logger.getLogger("io.netty.util.internal.MacAddressUtil"));

    private NettyLog() {}

    /** Call before the first use of Netty. */
    public static void quieten() {
        INTERFACE_SCANS.forEach(scan -> scan.setLevel(Level.OFF));
    }
}
