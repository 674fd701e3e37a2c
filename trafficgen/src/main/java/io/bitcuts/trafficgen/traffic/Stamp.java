package io.bitcuts.trafficgen.traffic;

import io.bitcuts.rules.header.Words;
import io.bitcuts.tables.memory.RawMemory;

/**
 * The last six bytes of every frame, which are all that a 64-byte TCP frame has to spare.
 *
 * <pre>
 * | sequence number: 32 bits | balance: 16 bits |
 * </pre>
 *
 * The balance brings the ones' complement sum of the three 16-bit words to the sender's signature. That marks the
 * frame as ours, and it keeps the Internet checksum the same for every sequence number, so frames can be built ahead.
 */
public final class Stamp {
    public static final int BYTES = 6;
    public static final int MAX_SENDERS = 64;
    /** A stamp without any sender's signature. */
    public static final long BLANK = 0;

    private static final int WORD_MASK = 0xFFFF;

    private Stamp() {}

    /** The signature of sender 0. Those of the others follow it. None is 0 or 0xFFFF, the sums of blank payloads. */
    public static int firstSignature(long seed) {
        return 1 + Math.floorMod(Words.mix(WORD_MASK, seed), WORD_MASK - 1 - MAX_SENDERS);
    }

    /** The stamp in the low 48 bits. */
    static long of(int sequence, int signature) {
        int balance = fold(signature + (~sequence & WORD_MASK) + (~sequence >>> Short.SIZE));
        return (long) balance << Integer.SIZE | Integer.toUnsignedLong(sequence);
    }

    /** Reads the stamp of a frame of at least eight bytes. */
    public static long read(long frameEnd) {
        return RawMemory.getLong(frameEnd - Long.BYTES) >>> Short.SIZE;
    }

    static void write(long frameEnd, long stamp) {
        RawMemory.putInt(frameEnd - BYTES, (int) stamp);
        RawMemory.putShort(frameEnd - Short.BYTES, (short) (stamp >>> Integer.SIZE));
    }

    public static int sequence(long stamp) {
        return (int) stamp;
    }

    public static int signature(long stamp) {
        return fold(((int) stamp & WORD_MASK) + ((int) stamp >>> Short.SIZE) + (int) (stamp >>> Integer.SIZE));
    }

    /** Brings the carries of a ones' complement sum back into its 16 bits. */
    static int fold(int sum) {
        int once = (sum & WORD_MASK) + (sum >>> Short.SIZE);
        return (once & WORD_MASK) + (once >>> Short.SIZE);
    }
}
