package io.bitcuts.algorithms.common;

import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.CannotBuildException;
import java.math.BigDecimal;

/** The memory and time that one build may take. Its clock starts when it is made. */
public final class BuildLimits {
    /** The bound on a table when the options give none. */
    public static final long DEFAULT_LIMIT_BYTES = 256L << 20;

    /** Tables are addressed by 32-bit offsets. */
    private static final long MAX_LIMIT_BYTES = 2047L << 20;

    /** A growing table needs up to three times its size, and must leave the heap room for the builder's notes. */
    private static final int HEAP_SHARE = 6;

    private final String algorithm;
    private final BuildOptions options;
    private final long startNs = System.nanoTime();
    private final long heapShareBytes = Runtime.getRuntime().maxMemory() / HEAP_SHARE;
    private final long limitBytes;

    public BuildLimits(String algorithm, BuildOptions options) {
        this.algorithm = algorithm;
        this.options = options;
        this.limitBytes = Math.min(options.memoryLimitBytes().orElse(DEFAULT_LIMIT_BYTES), MAX_LIMIT_BYTES);
    }

    public BuildOptions options() {
        return options;
    }

    /** The most that the table may hold. */
    public long limitBytes() {
        return Math.min(limitBytes, heapShareBytes);
    }

    /** The most heap that a builder should fill with notes that are no part of the table. */
    public long workingBytes() {
        return Math.min(Math.max(limitBytes, DEFAULT_LIMIT_BYTES), heapShareBytes);
    }

    /** Refuses a table of this size if it is over the limit. */
    public void checkBytes(long tableBytes) {
        if (tableBytes > limitBytes()) {
            throw overLimit(limitBytes());
        }
    }

    /** Refuses a build whose notes have outgrown {@link #workingBytes}. */
    public void checkWorkingBytes(long bytes) {
        if (bytes > workingBytes()) {
            throw overLimit(workingBytes());
        }
    }

    /** Refuses a build that has run out of time or whose thread is interrupted. Cheap enough for every node. */
    public void checkTime() {
        long budgetMs = options.timeBudget().toMillis();
        if ((System.nanoTime() - startNs) / 1_000_000 >= budgetMs) {
            String seconds =
                    BigDecimal.valueOf(budgetMs, 3).stripTrailingZeros().toPlainString();
            throw new CannotBuildException(algorithm + " did not finish within the time budget of " + seconds + " s");
        }
        if (Thread.currentThread().isInterrupted()) {
            throw new CannotBuildException("the build of " + algorithm + " was interrupted");
        }
    }

    private CannotBuildException overLimit(long bytes) {
        String size = bytes % (1 << 20) == 0 ? (bytes >> 20) + " MiB" : bytes + " bytes";
        String origin = bytes == heapShareBytes ? ", which the size of the Java heap sets" : "";
        return new CannotBuildException(algorithm + " needs more than the memory limit of " + size + origin);
    }
}
