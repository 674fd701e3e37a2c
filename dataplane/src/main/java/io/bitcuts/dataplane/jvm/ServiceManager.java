package io.bitcuts.dataplane.jvm;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.bitcuts.shim.Libc;
import io.bitcuts.text.Log;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;

/** Speaks to systemd as sd_notify(3) describes, through the C library, since the JDK has no Unix datagram sockets. */
public final class ServiceManager {
    private static final short AF_UNIX = 1;
    private static final int SOCK_DGRAM_CLOEXEC = 0x8_0002;

    private ServiceManager() {}

    /** Says that this process is ready and is the service's main one, as after a take-over it newly is. */
    public static void notifyReady(Log log) {
        String name = System.getenv("NOTIFY_SOCKET");
        if (name != null && !send(name, "MAINPID=" + ProcessHandle.current().pid() + "\nREADY=1\n")) {
            log.warn("cannot tell systemd on " + name + " that the dataplane is ready");
        }
    }

    private static boolean send(String name, String text) {
        int socket = Libc.call(
                Libc.function("socket", FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT)),
                (int) AF_UNIX,
                SOCK_DGRAM_CLOEXEC,
                0);
        try (Arena arena = Arena.ofConfined()) {
            // A name in the abstract namespace is written with '@' for its leading zero.
            byte[] path = name.replaceFirst("^@", "\0").getBytes(UTF_8);
            MemorySegment address = arena.allocate(Short.BYTES + (long) path.length, Short.BYTES);
            address.set(JAVA_SHORT, 0, AF_UNIX);
            MemorySegment.copy(path, 0, address, JAVA_BYTE, Short.BYTES, path.length);
            FunctionDescriptor sendTo =
                    FunctionDescriptor.of(JAVA_LONG, JAVA_INT, ADDRESS, JAVA_LONG, JAVA_INT, ADDRESS, JAVA_INT);
            return (long) Libc.invoke(
                            Libc.function("sendto", sendTo),
                            socket,
                            arena.allocateFrom(text),
                            (long) text.length(),
                            0,
                            address,
                            (int) address.byteSize())
                    > 0;
        } finally {
            Libc.call(Libc.function("close", FunctionDescriptor.of(JAVA_INT, JAVA_INT)), socket);
        }
    }
}
