package io.bitcuts.ports.ring;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.bitcuts.ports.host.PlantedFiles;
import io.bitcuts.ports.port.PortOptions.Role;
import io.bitcuts.ports.port.PortSpec;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * One side's hold on a ring file. Each side locks a byte of its own for as long as it is attached, and the kernel
 * unlocks that when a process dies. A third byte, the gate, is locked while a side comes or goes. The first to come
 * lays the file out afresh, and the last to go removes it.
 */
final class RingFile {
    private static final int GATE_BYTE = 0;
    private static final long GATE_PATIENCE_NS = TimeUnit.SECONDS.toNanos(5);

    private final Path path;
    private final Role role;
    private final FileChannel channel;
    private final MemorySegment memory;

    private RingFile(Path path, Role role, FileChannel channel) throws IOException {
        this.path = path;
        this.role = role;
        this.channel = channel;
        // The collector unmaps it, once no queue can touch it any more.
        this.memory = channel.map(FileChannel.MapMode.READ_WRITE, 0, RingLayout.FILE_BYTES, Arena.ofAuto());
    }

    static RingFile attach(PortSpec spec, Role role, int workers) throws IOException {
        Path path = Path.of(spec.target()).toAbsolutePath();
        for (int attempt = 0; attempt < 10; attempt++) {
            if (Files.exists(path, NOFOLLOW_LINKS) && !Files.isRegularFile(path, NOFOLLOW_LINKS)) {
                throw spec.error("it is not a plain file; choose another path");
            }
            FileChannel channel = FileChannel.open(
                    path,
                    Set.of(CREATE, READ, WRITE, NOFOLLOW_LINKS),
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            try {
                FileLock gate = enterGate(channel);
                if (!wasRemoved(spec, channel)) {
                    requirePrivate(spec, path);
                    RingFile file = join(spec, path, role, workers, channel);
                    gate.release();
                    return file;
                }
            } catch (IOException | RuntimeException failure) {
                CloseHelper.quietClose(channel);
                throw failure;
            }
            channel.close();
        }
        throw spec.error("it is left over from a closed ring; remove it");
    }

    /** Whoever can open the file can read the traffic, and feed frames past the filter. */
    private static void requirePrivate(PortSpec spec, Path path) throws IOException {
        String flaw = PlantedFiles.suspicion(path).orElse(null);
        if (flaw != null) {
            throw spec.error("the file " + flaw + "; remove it or choose another path, and run both sides as one user");
        }
        Set<PosixFilePermission> mode = Files.getPosixFilePermissions(path);
        if (mode.remove(PosixFilePermission.OTHERS_READ)) {
            Files.setPosixFilePermissions(path, mode);
        }
    }

    /** Refuses a file of another kind, and tells whether the last user removed this one while we were opening it. */
    private static boolean wasRemoved(PortSpec spec, FileChannel channel) throws IOException {
        if (channel.size() == 0) {
            return false;
        }
        ByteBuffer header = ByteBuffer.allocate(RingLayout.HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        channel.read(header, 0);
        if (header.getLong(0) != RingLayout.MAGIC) {
            throw spec.error("the file exists and is not a ring; choose another path");
        }
        int version = header.getInt(RingLayout.VERSION_OFFSET);
        if (version != RingLayout.VERSION) {
            throw spec.error("it is a ring of version " + version + ", and this release knows version "
                    + RingLayout.VERSION + "; run the same release on both sides");
        }
        return header.getInt(RingLayout.REMOVED_OFFSET) != 0;
    }

    private static RingFile join(PortSpec spec, Path path, Role role, int workers, FileChannel channel)
            throws IOException {
        if (tryLock(channel, byteOf(role)) == null) {
            throw spec.error("another " + (role == Role.DATAPLANE ? "dataplane" : "generator") + " is using it");
        }
        boolean first = !isLocked(channel, byteOf(RingLayout.peerOf(role)));
        try {
            if (first) {
                ByteBuffer header = ByteBuffer.allocate(RingLayout.HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
                header.putLong(0, RingLayout.MAGIC).putInt(RingLayout.VERSION_OFFSET, RingLayout.VERSION);
                write(channel.truncate(0), header, 0);
            }
            RingFile file = new RingFile(path, role, channel);
            file.useQueues(workers);
            return file;
        } catch (IOException failure) {
            if (first) {
                Files.deleteIfExists(path);
            }
            throw failure;
        }
    }

    /** Writes out the new queues, so that a full file system fails here and not as a fault in a worker. */
    private void useQueues(int count) throws IOException {
        for (int queue = queuesInUse(); queue < count; queue++) {
            write(
                    channel,
                    ByteBuffer.allocate(2 * RingLayout.QUEUE_BYTES),
                    RingLayout.queueOffset(queue, Role.DATAPLANE));
            memory.set(JAVA_INT, RingLayout.QUEUES_OFFSET, queue + 1);
        }
    }

    MemorySegment memory() {
        return memory;
    }

    int queuesInUse() {
        return Math.clamp(memory.get(JAVA_INT, RingLayout.QUEUES_OFFSET), 0, RingLayout.MAX_QUEUES);
    }

    /** Notes that a generator has come, and tells whether one was here before. */
    boolean markGenerator() {
        boolean before = memory.get(JAVA_INT, RingLayout.HAD_GENERATOR_OFFSET) != 0;
        memory.set(JAVA_INT, RingLayout.HAD_GENERATOR_OFFSET, 1);
        return before;
    }

    boolean peerAttached() throws IOException {
        try (FileLock _ = enterGate(channel)) {
            return isLocked(channel, byteOf(RingLayout.peerOf(role)));
        }
    }

    /** The memory stays mapped. A second call does nothing. */
    void detach() throws IOException {
        if (!channel.isOpen()) {
            return;
        }
        // Closing unlocks in the order of locking, so our own byte is free before the gate is.
        try (channel) {
            enterGate(channel);
            if (!isLocked(channel, byteOf(RingLayout.peerOf(role)))) {
                Files.deleteIfExists(path);
                memory.set(JAVA_INT, RingLayout.REMOVED_OFFSET, 1);
            }
        }
    }

    private static FileLock enterGate(FileChannel channel) throws IOException {
        long startNs = System.nanoTime();
        while (System.nanoTime() - startNs < GATE_PATIENCE_NS) {
            FileLock gate = tryLock(channel, GATE_BYTE);
            if (gate != null) {
                return gate;
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
        throw new IOException("another process keeps it locked");
    }

    private static boolean isLocked(FileChannel channel, int position) throws IOException {
        try (FileLock lock = tryLock(channel, position)) {
            return lock == null;
        }
    }

    private static @Nullable FileLock tryLock(FileChannel channel, int position) throws IOException {
        try {
            return channel.tryLock(position, 1, false);
        } catch (OverlappingFileLockException heldInThisProcess) {
            return null;
        }
    }

    private static int byteOf(Role role) {
        return role == Role.DATAPLANE ? 1 : 2;
    }

    private static void write(FileChannel channel, ByteBuffer bytes, long position) throws IOException {
        while (bytes.hasRemaining()) {
            channel.write(bytes, position + bytes.position());
        }
    }
}
