package io.bitcuts.classifier.internal.memory;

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

    private final Arena arena;
    private final MemorySegment segment;
    private final AtomicBoolean closed = new AtomicBoolean();

    private TableMemory(TableAllocator allocator, long bytes) {
        arena = Arena.ofConfined();
        segment = RawMemory.ALL.asSlice(allocator.allocate(arena, bytes).address(), bytes);
    }

    public static TableMemory allocate(TableAllocator allocator, long bytes) {
        try {
            return CompletableFuture.supplyAsync(() -> new TableMemory(allocator, bytes), KEEPER)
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
            KEEPER.execute(arena::close);
        }
    }
}
