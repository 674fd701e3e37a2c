package io.bitcuts.tables.memory;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_SHORT_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.util.List;
import jdk.internal.misc.Unsafe;

/**
 * Unchecked access by address, in the machine's byte order. Allowed only inside a table validated when built, inside
 * a buffer of our own, or below a checked frame length.
 *
 * <p>A segment access ends as one instruction too, but C2 spends so much of its inlining budget on the way there that
 * a loop with a dozen of them is left with calls in it. So where the JVM's own accessors are open to us, as Agrona
 * needs them to be, we take those.
 */
public final class RawMemory {
    /** The whole address space. As a constant it leaves the JIT one range check per access, or none. */
    public static final MemorySegment ALL = MemorySegment.NULL.reinterpret(Long.MAX_VALUE);

    static final boolean DIRECT = Object.class.getModule().isExported("jdk.internal.misc", RawMemory.class.getModule());
    private static final long USER_ADDRESS_BITS = (1L << 57) - 1;

    /**
     * C2 bets that the kinds of segment loaded so far are all there will be. The first use of another kind, anywhere in
     * the process, would send running lookups back to the interpreter.
     */
    static final List<String> SEGMENT_KINDS = List.of(
            "HeapMemorySegmentImpl$OfByte",
            "MappedMemorySegmentImpl",
            "ConfinedSession",
            "SharedSession",
            "ImplicitSession");

    static {
        SEGMENT_KINDS.forEach(RawMemory::load);
    }

    private RawMemory() {}

    static boolean load(String kind) {
        try {
            Class.forName("jdk.internal.foreign." + kind, false, null);
            return true;
        } catch (ClassNotFoundException renamed) {
            // Then it cannot surprise the JIT under this name.
            return false;
        }
    }

    /** The same address, known to the JIT to be small: adding a non-negative int to it then needs no range check. */
    public static long bounded(long address) {
        return address & USER_ADDRESS_BITS;
    }

    public static byte getByte(long address) {
        return DIRECT ? Unsafe.getUnsafe().getByte(address) : ALL.get(JAVA_BYTE, address);
    }

    public static short getShort(long address) {
        return DIRECT ? Unsafe.getUnsafe().getShort(address) : ALL.get(JAVA_SHORT_UNALIGNED, address);
    }

    public static int getInt(long address) {
        return DIRECT ? Unsafe.getUnsafe().getInt(address) : ALL.get(JAVA_INT_UNALIGNED, address);
    }

    public static long getLong(long address) {
        return DIRECT ? Unsafe.getUnsafe().getLong(address) : ALL.get(JAVA_LONG_UNALIGNED, address);
    }

    public static void putByte(long address, byte value) {
        if (DIRECT) {
            Unsafe.getUnsafe().putByte(address, value);
        } else {
            ALL.set(JAVA_BYTE, address, value);
        }
    }

    public static void putShort(long address, short value) {
        if (DIRECT) {
            Unsafe.getUnsafe().putShort(address, value);
        } else {
            ALL.set(JAVA_SHORT_UNALIGNED, address, value);
        }
    }

    public static void putInt(long address, int value) {
        if (DIRECT) {
            Unsafe.getUnsafe().putInt(address, value);
        } else {
            ALL.set(JAVA_INT_UNALIGNED, address, value);
        }
    }

    public static void putLong(long address, long value) {
        if (DIRECT) {
            Unsafe.getUnsafe().putLong(address, value);
        } else {
            ALL.set(JAVA_LONG_UNALIGNED, address, value);
        }
    }
}
