package io.bitcuts.dataplane.watch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Says when to read some files again, all together: on request, or after one has changed, but never while someone is writing one. It looks
 * at whatever each path leads to now, and so follows renames and swapped links. One thread polls it.
 */
public final class FileWatch implements AutoCloseable {
    /** How long a changed file must stay as it is, for writers that open it several times. */
    static final long SETTLE_NS = TimeUnit.SECONDS.toNanos(1);

    private final Map<Path, OpenWriters> files = new LinkedHashMap<>();
    private final Sources sources;
    private final boolean followsChanges;
    private final Consumer<String> warnings;

    private volatile boolean requested;
    private Map<Path, Look> lastRead;
    private Map<Path, Look> lastSeen;
    private long lastSeenSinceNs;
    private boolean saidWaiting;

    /** Equal looks mean equal content: no write leaves the inode's change time alone. */
    private record Look(Path realPath, Map<String, Object> attributes) {}

    /** Reads the files. It must not act on what it read unless {@code stillWhole} holds afterwards. */
    public interface Reader {
        void read(boolean requested, BooleanSupplier stillWhole);
    }

    /** The files to watch, where some name others. */
    public interface Sources {
        List<Path> now();

        /** Looks for the names again, since a file has changed. */
        default void scan() {}
    }

    /** Create it before the files are first read, so that no change is missed. */
    public FileWatch(List<Path> paths, boolean followsChanges, Consumer<String> warnings) {
        this(() -> paths, followsChanges, warnings);
    }

    public FileWatch(Sources sources, boolean followsChanges, Consumer<String> warnings) {
        this.sources = sources;
        sources.scan();
        this.followsChanges = followsChanges;
        this.warnings = warnings;
        lastRead = look();
        lastSeen = lastRead;
        for (Path file : lastRead.keySet()) {
            if (!isBeingWritten(file, lastRead)
                    && !Objects.requireNonNull(files.get(file)).works()
                    && followsChanges) {
                warnings.accept(
                        "inotify cannot watch the folder of " + file + ", so a writer that pauses looks finished;"
                                + " replace the file by renaming, or raise fs.inotify.max_user_instances");
            }
        }
    }

    /** Asks for a read, changed or not. Any thread may call it. */
    public void request() {
        requested = true;
    }

    public void poll(long nowNs, Reader reader) {
        Map<Path, Look> now = look();
        if (!Objects.equals(now, lastSeen)) {
            lastSeen = now;
            lastSeenSinceNs = nowNs;
            sources.scan();
            now = look();
        }
        List<Path> open = beingWritten(now);
        boolean settledChange =
                followsChanges && !Objects.equals(now, lastRead) && nowNs - lastSeenSinceNs >= SETTLE_NS;
        if (!requested && !settledChange) {
            return;
        }
        if (!open.isEmpty()) {
            if (!saidWaiting) {
                warnings.accept(open.getFirst() + " is still open for writing; it will be loaded once it is closed");
            }
            saidWaiting = true;
            return;
        }
        saidWaiting = false;
        read(now, reader);
    }

    private void read(Map<Path, Look> before, Reader reader) {
        boolean wasRequested = requested;
        requested = false;
        lastRead = before;
        for (Path file : files.keySet()) {
            if (!before.containsKey(file)) {
                warnings.accept(file + " is gone or is no regular file; the running rules stay");
                return;
            }
        }
        reader.read(wasRequested, () -> {
            boolean whole = before.equals(look()) && beingWritten(before).isEmpty();
            if (!whole) {
                lastRead = Map.of();
                if (wasRequested) {
                    request();
                }
            }
            return whole;
        });
    }

    private List<Path> beingWritten(Map<Path, Look> looks) {
        return files.keySet().stream()
                .filter(file -> isBeingWritten(file, looks))
                .toList();
    }

    private boolean isBeingWritten(Path file, Map<Path, Look> looks) {
        Look look = looks.get(file);
        return look != null && Objects.requireNonNull(files.get(file)).isBeingWritten(look.realPath());
    }

    /** Leaves out the files that are gone. */
    private Map<Path, Look> look() {
        List<Path> paths = sources.now();
        paths.forEach(file -> files.computeIfAbsent(file, _ -> new OpenWriters()));
        for (Path file : List.copyOf(files.keySet())) {
            if (!paths.contains(file)) {
                Objects.requireNonNull(files.remove(file)).close();
            }
        }
        Map<Path, Look> looks = new HashMap<>();
        files.keySet().forEach(file -> looks.computeIfAbsent(file, FileWatch::look));
        return looks;
    }

    private static @Nullable Look look(Path file) {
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
        files.values().forEach(OpenWriters::close);
    }
}
