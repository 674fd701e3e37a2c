package io.bitcuts.tables.memory;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** Places a table in memory. A host that can ask for huge pages supplies its own. */
@FunctionalInterface
public interface TableAllocator {
    TableAllocator PLAIN = (arena, bytes) -> arena.allocate(bytes, 64);

    /** Zeroed memory, aligned to a cache line, that lives as long as the arena. */
    MemorySegment allocate(Arena arena, long bytes);
}
