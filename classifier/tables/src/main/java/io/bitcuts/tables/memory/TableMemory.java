package io.bitcuts.tables.memory;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Off-heap memory that any thread may read and free. Closing a shared arena would interrupt every worker and throw it
 * out of compiled code, so the arenas here are confined to one thread that does nothing but open and close them.
 */
public final class TableMemory implements AutoCloseable {
    private static final Executor KEEPER = Executors.newSingleThreadExecutor(
            Thread.ofPlatform().name("bitcuts-tables").daemon().factory());

    private final MemorySegment segment;
    private final Runnable free;
    private final AtomicBoolean closed = new AtomicBoolean();

    private TableMemory(MemorySegment segment, Runnable free) {
        this.segment = segment;
        this.free = free;
    }

    /** Memory that stays for as long as this object is reachable, and costs no visit to that thread. */
    public static TableMemory collected(long bytes) {
        return new TableMemory(TableAllocator.PLAIN.allocate(Arena.ofAuto(), bytes), () -> {});
    }

    private static TableMemory confined(TableAllocator allocator, long bytes) {
        Arena arena = Arena.ofConfined();
        long address = allocator.allocate(arena, bytes).address();
        return new TableMemory(RawMemory.ALL.asSlice(address, bytes), () -> KEEPER.execute(arena::close));
    }

    public static TableMemory allocate(TableAllocator allocator, long bytes) {
        try {
            return CompletableFuture.supplyAsync(() -> confined(allocator, bytes), KEEPER)
                    .join();
        } catch (CompletionException failure) {
            if (failure.getCause() instanceof Error error) {
                throw error;
            }
            throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
        }
    }

    /** The memory. Nothing checks that it is still open. */
    public MemorySegment segment() {
        return segment;
    }

    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            free.run();
        }
    }
}
