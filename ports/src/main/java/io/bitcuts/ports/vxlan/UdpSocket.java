package io.bitcuts.ports.vxlan;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import io.bitcuts.shim.HostException;
import io.bitcuts.shim.Libc;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.net.Inet6Address;
import java.net.InetSocketAddress;

/** A Linux UDP socket that never blocks. The JDK's has neither batches nor offloads. */
final class UdpSocket implements AutoCloseable {
    static final int SOL_UDP = 17;
    static final int UDP_SEGMENT = 103;
    static final int UDP_GRO = 104;
    /** The kernel grants no more than net.core.rmem_max and wmem_max. */
    static final int BUFFER_BYTES = 4 << 20;

    private static final int AF_INET = 2;
    private static final int AF_INET6 = 10;
    /** SOCK_DGRAM, SOCK_NONBLOCK and SOCK_CLOEXEC. */
    private static final int KIND = 2 | 0x800 | 0x8_0000;

    private static final int SOL_SOCKET = 1;
    private static final int SO_SNDBUF = 7;
    private static final int SO_RCVBUF = 8;
    private static final int SO_REUSEPORT = 15;
    private static final int SO_MEMINFO = 55;
    private static final int SK_MEMINFO_DROPS = 8;

    private static final MethodHandle SOCKET = function("socket", JAVA_INT, JAVA_INT, JAVA_INT);
    private static final MethodHandle BIND = function("bind", JAVA_INT, ADDRESS, JAVA_INT);
    private static final MethodHandle SET = function("setsockopt", JAVA_INT, JAVA_INT, JAVA_INT, ADDRESS, JAVA_INT);
    private static final MethodHandle GET = function("getsockopt", JAVA_INT, JAVA_INT, JAVA_INT, ADDRESS, ADDRESS);
    private static final MethodHandle CLOSE = function("close", JAVA_INT);
    private static final MethodHandle SEND = function("sendmmsg", JAVA_INT, JAVA_LONG, JAVA_INT, JAVA_INT);
    private static final MethodHandle RECEIVE =
            function("recvmmsg", JAVA_INT, JAVA_LONG, JAVA_INT, JAVA_INT, JAVA_LONG);

    // One thread may send while another receives, and a third asks for the drops.
    private final MemorySegment sendErrno = errnoHolder();
    private final MemorySegment receiveErrno = errnoHolder();
    private final MemorySegment errno = errnoHolder();
    private final int fd;

    private int dropsSeen;
    private long drops;
    private boolean closed;

    /** @param shared whether further sockets will bind to its port, among which the kernel spreads the senders */
    UdpSocket(InetSocketAddress local, boolean shared) {
        fd = require("cannot make a UDP socket", Libc.call(SOCKET, errno, family(local), KIND, 0));
        set(SOL_SOCKET, SO_RCVBUF, BUFFER_BYTES);
        set(SOL_SOCKET, SO_SNDBUF, BUFFER_BYTES);
        set(SOL_SOCKET, SO_REUSEPORT, shared ? 1 : 0);
        MemorySegment address = nativeAddress(local);
        try {
            require("cannot bind its address", Libc.call(BIND, errno, fd, address, (int) address.byteSize()));
        } catch (HostException refusal) {
            close();
            throw refusal;
        }
    }

    private static MethodHandle function(String name, MemoryLayout... arguments) {
        return Libc.function(name, FunctionDescriptor.of(JAVA_INT, arguments), Linker.Option.captureCallState("errno"));
    }

    private static MemorySegment errnoHolder() {
        return Arena.ofAuto().allocate(Linker.Option.captureStateLayout().byteSize(), 64);
    }

    private static int family(InetSocketAddress address) {
        return address.getAddress() instanceof Inet6Address ? AF_INET6 : AF_INET;
    }

    /**
     * <pre>
     *                0          2        4           8           24        28
     * sockaddr_in    | family   | port   | address   | zero      |
     * sockaddr_in6   | family   | port   | flow      | address   | scope   |
     * </pre>
     */
    static MemorySegment nativeAddress(InetSocketAddress address) {
        MemorySegment memory = Arena.ofAuto().allocate(28, Integer.BYTES);
        memory.set(JAVA_SHORT, 0, (short) family(address));
        memory.set(JAVA_SHORT, 2, Short.reverseBytes((short) address.getPort()));
        byte[] bytes = address.getAddress().getAddress();
        MemorySegment.copy(bytes, 0, memory, JAVA_BYTE, family(address) == AF_INET6 ? 8 : 4, bytes.length);
        if (address.getAddress() instanceof Inet6Address scoped) {
            memory.set(JAVA_INT, 24, scoped.getScopeId());
        }
        return memory;
    }

    private int require(String what, int result) {
        if (result < 0) {
            throw new HostException(what + " (errno " + errno.get(JAVA_INT, 0) + ")");
        }
        return result;
    }

    /** Returns whether the kernel took the option. */
    boolean set(int level, int option, int value) {
        return Libc.call(SET, errno, fd, level, option, Arena.ofAuto().allocateFrom(JAVA_INT, value), Integer.BYTES)
                == 0;
    }

    /** Returns how many messages left, or the first one's errno value, negated. */
    int send(long messagesAddress, int count) {
        try {
            int sent = (int) SEND.invokeExact(sendErrno, fd, messagesAddress, count, 0);
            return sent < 0 ? -sendErrno.get(JAVA_INT, 0) : sent;
        } catch (Throwable failure) {
            throw new IllegalStateException("a call to sendmmsg failed", failure);
        }
    }

    /** Returns how many messages came, or an errno value, negated. */
    int receive(long messagesAddress, int count) {
        try {
            int received = (int) RECEIVE.invokeExact(receiveErrno, fd, messagesAddress, count, 0, 0L);
            return received < 0 ? -receiveErrno.get(JAVA_INT, 0) : received;
        } catch (Throwable failure) {
            throw new IllegalStateException("a call to recvmmsg failed", failure);
        }
    }

    /** The messages that the kernel dropped on their way in. After closing, the final count. */
    synchronized long drops() {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment counts = arena.allocate(JAVA_INT, SK_MEMINFO_DROPS + 1);
            MemorySegment length = arena.allocateFrom(JAVA_INT, (int) counts.byteSize());
            if (!closed && Libc.call(GET, errno, fd, SOL_SOCKET, SO_MEMINFO, counts, length) == 0) {
                int now = counts.getAtIndex(JAVA_INT, SK_MEMINFO_DROPS);
                drops += Integer.toUnsignedLong(now - dropsSeen);
                dropsSeen = now;
            }
            return drops;
        }
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            drops();
            closed = true;
            Libc.call(CLOSE, errno, fd);
        }
    }
}
