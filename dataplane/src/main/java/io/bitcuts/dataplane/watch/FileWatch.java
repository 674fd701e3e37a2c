package io.bitcuts.dataplane.watch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Says when to read a file again: on request, or after it has changed, but never while someone is writing it. It looks
 * at whatever the path leads to now, and so follows renames and swapped links. One thread polls it.
 */
public final class FileWatch implements AutoCloseable {
    /** How long a changed file must stay as it is, for writers that open it several times. */
    static final long SETTLE_NS = TimeUnit.SECONDS.toNanos(1);

    private final Path file;
    private final boolean followsChanges;
    private final Consumer<String> warnings;
    private final OpenWriters writers = new OpenWriters();
    private volatile boolean requested;
    private @Nullable Look lastRead;
    private @Nullable Look lastSeen;
    private long lastSeenSinceNs;
    private boolean saidWaiting;

    /** Equal looks mean equal content: no write leaves the inode's change time alone. */
    private record Look(Path realPath, Map<String, Object> attributes) {}

    /** Reads the file. It must not act on what it read unless {@code stillWhole} holds afterwards. */
    public interface Reader {
        void read(boolean requested, BooleanSupplier stillWhole);
    }

    /** Create it before the file is first read, so that no change is missed. */
    public FileWatch(Path file, boolean followsChanges, Consumer<String> warnings) {
        this.file = file;
        this.followsChanges = followsChanges;
        this.warnings = warnings;
        lastRead = look();
        lastSeen = lastRead;
        if (lastRead != null && !writers.isBeingWritten(lastRead.realPath()) && !writers.works() && followsChanges) {
            warnings.accept("inotify cannot watch the folder of " + file + ", so a writer that pauses looks finished;"
                    + " replace the file by renaming, or raise fs.inotify.max_user_instances");
        }
    }

    /** Asks for a read, changed or not. Any thread may call it. */
    public void request() {
        requested = true;
    }

    public void poll(long nowNs, Reader reader) {
        Look now = look();
        if (!Objects.equals(now, lastSeen)) {
            lastSeen = now;
            lastSeenSinceNs = nowNs;
        }
        boolean open = now != null && writers.isBeingWritten(now.realPath());
        boolean settledChange =
                followsChanges && !Objects.equals(now, lastRead) && nowNs - lastSeenSinceNs >= SETTLE_NS;
        if (!requested && !settledChange) {
            return;
        }
        if (open) {
            if (!saidWaiting) {
                warnings.accept(file + " is still open for writing; it will be loaded once it is closed");
            }
            saidWaiting = true;
            return;
        }
        saidWaiting = false;
        read(now, reader);
    }

    private void read(@Nullable Look before, Reader reader) {
        boolean wasRequested = requested;
        requested = false;
        lastRead = before;
        if (before == null) {
            warnings.accept(file + " is gone or is no regular file; the running rules stay");
            return;
        }
        reader.read(wasRequested, () -> {
            boolean whole = before.equals(look()) && !writers.isBeingWritten(before.realPath());
            if (!whole) {
                lastRead = null;
                if (wasRequested) {
                    request();
                }
            }
            return whole;
        });
    }

    private @Nullable Look look() {
        try {
            Path realPath = file.toRealPath();
            return Files.isRegularFile(realPath)
                    ? new Look(realPath, Files.readAttributes(realPath, "unix:dev,ino,size,lastModifiedTime,ctime"))
                    : null;
        } catch (IOException gone) {
            return null;
        }
    }

    @Override
    public void close() {
        writers.close();
    }
}
