package io.bitcuts.algorithms.common;

import io.bitcuts.rules.header.Words;
import io.bitcuts.tables.memory.TableMemory;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/**
 * A table while it is built: zeroed memory that grows within a {@link BuildLimits}. Offsets count bytes and are multiples
 * of four. A long is two ints, the low one first.
 */
public final class TableBuffer {
    private final BuildLimits limits;
    private int[] ints = new int[1024];
    private int sizeBytes;

    /** An open hash table of the shared blocks, each as {@code length << 32 | offset}. Zero is a free slot. */
    private long[] shared = new long[1024];

    private int sharedCount;

    public TableBuffer(BuildLimits limits) {
        this.limits = limits;
    }

    public int sizeBytes() {
        return sizeBytes;
    }

    /** Adds zeroed space at a multiple of {@code alignBytes}, a power of two up to 64, and returns its offset. */
    public int reserve(long bytes, int alignBytes) {
        long offset = (sizeBytes + alignBytes - 1L) & -alignBytes;
        long end = (offset + bytes + Integer.BYTES - 1) & -Integer.BYTES;
        limits.checkBytes(end);
        limits.checkTime();
        if (end > (long) ints.length * Integer.BYTES) {
            long roomy = Math.min(Math.max(end, 2L * sizeBytes), limits.limitBytes());
            ints = Arrays.copyOf(ints, (int) (roomy / Integer.BYTES));
        }
        sizeBytes = (int) end;
        return (int) offset;
    }

    /** Adds a block and returns its offset. */
    public int append(int[] block, int alignBytes) {
        int offset = reserve((long) block.length * Integer.BYTES, alignBytes);
        System.arraycopy(block, 0, ints, offset / Integer.BYTES, block.length);
        return offset;
    }

    /** Like {@link #append}, but equal blocks are stored once. The block is not empty and must never be changed. */
    public int share(int[] block, int alignBytes) {
        int slot = hash(block, 0, block.length) & (shared.length - 1);
        for (; shared[slot] != 0; slot = (slot + 1) & (shared.length - 1)) {
            int offset = (int) shared[slot];
            int from = offset / Integer.BYTES;
            if (shared[slot] >>> Integer.SIZE == block.length
                    && offset % alignBytes == 0
                    && Arrays.equals(ints, from, from + block.length, block, 0, block.length)) {
                return offset;
            }
        }
        int offset = append(block, alignBytes);
        shared[slot] = (long) block.length << Integer.SIZE | offset;
        if (++sharedCount > shared.length / 4 * 3) {
            growShared();
        }
        return offset;
    }

    private void growShared() {
        long[] old = shared;
        limits.checkWorkingBytes(2L * old.length * Long.BYTES);
        shared = new long[2 * old.length];
        for (long entry : old) {
            if (entry != 0) {
                int slot = hash(ints, (int) entry / Integer.BYTES, (int) (entry >>> Integer.SIZE));
                while (shared[slot & (shared.length - 1)] != 0) {
                    slot++;
                }
                shared[slot & (shared.length - 1)] = entry;
            }
        }
    }

    static int hash(int[] values, int from, int length) {
        long hash = length;
        for (int at = from; at < from + length; at++) {
            hash = Words.mix(hash, values[at]);
        }
        return (int) hash;
    }

    public int getInt(int offset) {
        return ints[offset / Integer.BYTES];
    }

    public void putInt(int offset, int value) {
        ints[offset / Integer.BYTES] = value;
    }

    public void putLong(int offset, long value) {
        putLong(ints, offset / Integer.BYTES, value);
    }

    /** Writes a long into two places of a block. */
    public static void putLong(int[] block, int index, long value) {
        block[index] = (int) value;
        block[index + 1] = (int) (value >>> Integer.SIZE);
    }

    /** Copies the finished table to memory from the options' allocator. */
    public FlatMemory place() {
        TableMemory memory = TableMemory.allocate(limits.options().allocator(), Math.max(sizeBytes, Long.BYTES));
        MemorySegment.copy(ints, 0, memory.segment(), ValueLayout.JAVA_INT, 0, sizeBytes / Integer.BYTES);
        return new FlatMemory(memory, sizeBytes);
    }
}
