package io.bitcuts.classifier.internal.algorithm.common;

import io.bitcuts.classifier.internal.memory.RawMemory;
import io.bitcuts.classifier.internal.memory.TableMemory;

/** A finished {@link Image}, off the heap. Reads are unchecked. */
public final class FlatMemory implements AutoCloseable {
    private final TableMemory memory;
    private final long address;
    private final long bytes;

    FlatMemory(TableMemory memory, long bytes) {
        this.memory = memory;
        this.address = memory.segment().address();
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
        memory.close();
    }
}
