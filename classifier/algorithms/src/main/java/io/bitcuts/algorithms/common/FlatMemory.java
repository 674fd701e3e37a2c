package io.bitcuts.algorithms.common;

import io.bitcuts.tables.memory.RawMemory;
import io.bitcuts.tables.memory.TableMemory;

/** A finished {@link TableBuffer}, off the heap. Reads are unchecked. */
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
