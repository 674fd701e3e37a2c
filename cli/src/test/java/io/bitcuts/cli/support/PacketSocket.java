package io.bitcuts.cli.support;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** A raw socket on one interface of a test's namespace. It is made inside, so its frames cannot go anywhere else. */
public final class PacketSocket implements AutoCloseable {
    private static final int AF_PACKET = 17;
    private static final int SOCK_RAW_CLOEXEC = 3 | 0x80000;
    private static final short ETH_P_ALL = Short.reverseBytes((short) 3);
    private static final int CLONE_NEWNET = 0x4000_0000;
    private static final int SOL_SOCKET = 1;
    private static final int SO_RCVBUFFORCE = 33;
    private static final int MSG_DONTWAIT = 0x40;
    private static final int ADDRESS_BYTES = 20;

    private static final MethodHandle SEND = function("send", JAVA_LONG, JAVA_INT, ADDRESS, JAVA_LONG, JAVA_INT);
    private static final MethodHandle RECEIVE = function("recv", JAVA_LONG, JAVA_INT, ADDRESS, JAVA_LONG, JAVA_INT);
    private static final MethodHandle CLOSE = function("close", JAVA_INT, JAVA_INT);

    private final Arena arena = Arena.ofAuto();
    private final MemorySegment buffer = arena.allocate(2048);
    private final int descriptor;

    public PacketSocket(Netns namespace, String interfaceName) {
        long resident = namespace
                .start("sh", "-c", "echo inside; exec sleep 600")
                .awaitLine("inside")
                .process()
                .pid();
        // Entering a namespace changes the calling thread for good, so a throwaway thread does it.
        descriptor = CompletableFuture.supplyAsync(
                        () -> openInside(resident, interfaceName), task -> new Thread(task).start())
                .join();
    }

    private int openInside(long resident, String interfaceName) {
        MemorySegment path = arena.allocateFrom("/proc/" + resident + "/ns/net");
        int namespace = call(function("open", JAVA_INT, ADDRESS, JAVA_INT), path, 0);
        call(function("setns", JAVA_INT, JAVA_INT, JAVA_INT), namespace, CLONE_NEWNET);
        call(CLOSE, namespace);
        int socket = call(function("socket", JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT), AF_PACKET, SOCK_RAW_CLOEXEC, 0);
        int index = call(function("if_nametoindex", JAVA_INT, ADDRESS), arena.allocateFrom(interfaceName));
        assertThat(index).as("index of %s", interfaceName).isPositive();
        MemorySegment address = arena.allocate(ADDRESS_BYTES, Integer.BYTES);
        address.set(JAVA_SHORT, 0, (short) AF_PACKET);
        address.set(JAVA_SHORT, 2, ETH_P_ALL);
        address.set(JAVA_INT, 4, index);
        call(function("bind", JAVA_INT, JAVA_INT, ADDRESS, JAVA_INT), socket, address, ADDRESS_BYTES);
        MethodHandle setOption = function("setsockopt", JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT, ADDRESS, JAVA_INT);
        call(setOption, socket, SOL_SOCKET, SO_RCVBUFFORCE, arena.allocateFrom(JAVA_INT, 1 << 24), Integer.BYTES);
        return socket;
    }

    public void send(byte[] frame) {
        MemorySegment.copy(frame, 0, buffer, JAVA_BYTE, 0, frame.length);
        call(SEND, descriptor, buffer, (long) frame.length, 0);
    }

    /** Hands over the frames that have come so far. */
    public void drain(Consumer<byte[]> frames) {
        for (int length; (length = invoke(RECEIVE, descriptor, buffer, buffer.byteSize(), MSG_DONTWAIT)) > 0; ) {
            frames.accept(buffer.asSlice(0, length).toArray(JAVA_BYTE));
        }
    }

    @Override
    public void close() {
        call(CLOSE, descriptor);
    }

    private static MethodHandle function(String name, MemoryLayout result, MemoryLayout... arguments) {
        Linker linker = Linker.nativeLinker();
        return linker.downcallHandle(
                linker.defaultLookup().findOrThrow(name), FunctionDescriptor.of(result, arguments));
    }

    private static int call(MethodHandle function, Object... arguments) {
        int result = invoke(function, arguments);
        assertThat(result).as("result of %s", function).isNotNegative();
        return result;
    }

    private static int invoke(MethodHandle function, Object... arguments) {
        try {
            return ((Number) function.invokeWithArguments(arguments)).intValue();
        } catch (Throwable failure) {
            throw new AssertionError(failure);
        }
    }
}
