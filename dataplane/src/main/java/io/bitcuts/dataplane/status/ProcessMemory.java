package io.bitcuts.dataplane.status;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** How much memory this process holds. */
public final class ProcessMemory {
    private static final String ANONYMOUS = "RssAnon:";

    private ProcessMemory() {}

    public static Status.Memory now() {
        long heapBytes = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .map(MemoryPoolMXBean::getCollectionUsage)
                .filter(Objects::nonNull)
                .mapToLong(MemoryUsage::getUsed)
                .sum();
        return new Status.Memory(heapBytes, anonymousBytes());
    }

    /** ZGC maps its heap as shared memory, so this leaves the heap out. */
    private static long anonymousBytes() {
        try {
            return Files.readAllLines(Path.of("/proc/self/status"), StandardCharsets.ISO_8859_1).stream()
                    .filter(line -> line.startsWith(ANONYMOUS))
                    .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("[^0-9]", "")))
                    .sum();
        } catch (IOException noProc) {
            return 0;
        }
    }
}
