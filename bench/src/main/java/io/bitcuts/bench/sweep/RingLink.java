package io.bitcuts.bench.sweep;

import io.bitcuts.bench.link.PrivateLink;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;

/** A ring file. Whichever end leaves last removes it; closing this covers ends that were killed. */
record RingLink(Path file) implements PrivateLink {
    private static final Path SHARED_MEMORY = Path.of("/dev/shm");

    static RingLink create() {
        Path folder = Files.isWritable(SHARED_MEMORY) ? SHARED_MEMORY : Path.of(System.getProperty("java.io.tmpdir"));
        return new RingLink(folder.resolve("bitcuts-bench-" + UUID.randomUUID()));
    }

    @Override
    public End dataplane() {
        return new End(List.of(), List.of("ring:" + file));
    }

    @Override
    public End generator() {
        return dataplane();
    }

    @Override
    public String description() {
        return "shared memory between two processes, no NIC";
    }

    @Override
    public void close() {
        file.toFile().delete();
    }
}
