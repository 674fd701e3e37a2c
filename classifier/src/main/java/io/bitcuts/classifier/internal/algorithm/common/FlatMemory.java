package io.bitcuts.classifier.internal.algorithm.common;

import io.bitcuts.classifier.internal.memory.RawMemory;
import java.lang.foreign.Arena;

/** A finished {@link Image}, off the heap. Reads are unchecked. */
public final class FlatMemory implements AutoCloseable {
    private final Arena arena;
    private final long address;
    private final long bytes;

    FlatMemory(Arena arena, long address, long bytes) {
        this.arena = arena;
        this.address = address;
        this.bytes = bytes;
    }

    /** Where offset 0 lies. */
    public long address() {
        return RawMemory.bounded(address);
    }

    public long bytes() {
        return bytes;
    }

    public int getInt(int offset) {
        return RawMemory.getInt(address() + offset);
    }

    public long getLong(int offset) {
        return RawMemory.getLong(address() + offset);
    }

    @Override
    public void close() {
        if (arena.scope().isAlive()) {
            arena.close();
        }
    }
}
