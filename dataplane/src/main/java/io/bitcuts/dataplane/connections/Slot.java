package io.bitcuts.dataplane.connections;

import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.memory.RawMemory;
import java.lang.invoke.VarHandle;
import org.agrona.UnsafeApi;

/**
 * The cache line that holds a connection. It is all that a packet of an untagged IPv4 connection touches.
 *
 * <pre>
 * 0        8        14            15       16         32         48        52       56         60
 * | low    | high   | first flags | digest | opener   | answerer | status  | expiry | last end | verdict |
 * </pre>
 *
 * {@link Tuple} has the first two, and {@link TcpWindow} the two sides. A free slot has a {@code low} of zero. The
 * status is a lock too, so its holder works on a copy and stores that to unlock:
 *
 * <pre>
 *   31     30        29        28        27     0
 * | lock | swapped | assured | replied | TCP's   |
 * </pre>
 *
 * Each slot has an annex elsewhere, for what is seldom read:
 *
 * <pre>
 * 0                      32               36             38              39
 * | addresses, if wide   | index position | SYN's window | SYN's options | unused |
 * </pre>
 */
final class Slot {
    static final int BYTES = 64;
    static final int LOW = 0;
    static final int HIGH = 8;
    static final int FIRST_FLAGS = 14;
    static final int DIGEST = 15;
    static final int SIDES = 16;
    static final int STATUS = 48;
    static final int EXPIRY = 52;
    static final int LAST_END = 56;
    /** What the rules gave the first packet. Under {@code --stateful}, a denial here has ended the connection. */
    static final int VERDICT = 60;

    /** Set in the verdict if the first packet travelled in reverse. */
    static final int REVERSE = Integer.MIN_VALUE;

    static final int ANNEX_BYTES = 40;
    static final int ANNEX_POSITION = 32;
    static final int ANNEX_SYN_WINDOW = 36;
    static final int ANNEX_SYN_OPTIONS = 38;

    static final int REPLIED = 1 << 28;
    /** TCP's handshake is complete. */
    static final int ASSURED = 1 << 29;

    static final int SWAPPED_SHIFT = 30;
    private static final int LOCKED = 1 << 31;
    private static final int SPINS_BEFORE_YIELD = 256;

    private Slot() {}

    /** Returns the status. A table with one user needs no lock. */
    static int lock(long slot, boolean shared) {
        int status = RawMemory.getInt(slot + STATUS);
        return !shared || tryLock(slot, status) ? status : awaitLock(slot);
    }

    private static boolean tryLock(long slot, int status) {
        return status >= 0 && UnsafeApi.compareAndSetInt(null, slot + STATUS, status, status | LOCKED);
    }

    private static int awaitLock(long slot) {
        for (int tries = 1; ; tries++) {
            int status = UnsafeApi.getIntVolatile(null, slot + STATUS);
            if (tryLock(slot, status)) {
                return status;
            }
            pause(tries);
        }
    }

    /** A holder that keeps us this long has lost its core, perhaps to us. */
    @SuppressWarnings("ThreadPriorityCheck")
    static void pause(int tries) {
        if (tries % SPINS_BEFORE_YIELD == 0) {
            Thread.yield();
        } else {
            Thread.onSpinWait();
        }
    }

    static void unlock(long slot, int status) {
        VarHandle.releaseFence();
        RawMemory.putInt(slot + STATUS, status);
    }

    /** 0 for a packet from the side that opened the connection, and 1 for one from the other. */
    static int side(int status, Tuple packet) {
        return (status >>> SWAPPED_SHIFT ^ packet.swapped) & 1;
    }

    static boolean inUse(long slot) {
        return RawMemory.getLong(slot + LOW) != 0;
    }

    static int ticksLeft(long slot, int now) {
        return RawMemory.getInt(slot + EXPIRY) - now;
    }

    static void expireAt(long slot, int tick) {
        RawMemory.putInt(slot + EXPIRY, tick);
    }

    static int verdict(long slot) {
        return RawMemory.getInt(slot + VERDICT);
    }

    static boolean ended(int verdict) {
        return Verdict.actionCode(verdict) == Action.DENY_CODE;
    }

    static Direction direction(int verdict) {
        return (verdict & REVERSE) == 0 ? Direction.FORWARD : Direction.REVERSE;
    }

    static int firstFlags(long slot) {
        return RawMemory.getByte(slot + FIRST_FLAGS) & 0xFF;
    }

    /** Whether a new flow may not take its place: it was answered, and if it is TCP, it has opened and not closed. */
    static boolean established(int status) {
        return TcpStatus.state(status) == TcpStatus.NONE
                ? (status & REPLIED) != 0
                : (status & ASSURED) != 0 && !TcpStatus.closed(status);
    }
}
