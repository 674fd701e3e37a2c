package io.bitcuts.dataplane.port.host;

import java.util.logging.Level;
import java.util.logging.Logger;

/** Netty prints a stack trace on a host where no interface has an address, which is usual for a bump in the wire. */
public final class NettyLog {
    /** A logger that nobody holds forgets its level. */
    private static final Logger INTERFACE_SCAN = Logger.getLogger("io.netty.util.NetUtilInitializations");

    private NettyLog() {}

    /** Call before the first use of Netty. */
    public static void quieten() {
        INTERFACE_SCAN.setLevel(Level.OFF);
    }
}
