package io.bitcuts.dataplane.state;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.listing.RulePrinter;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.shim.HostException;
import io.bitcuts.tables.live.Edit;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * One dataplane's folder, with a {@link StateFile} that an edit extends and a load replaces by renaming. A call returns
 * once the change would survive the process. A load has then reached the disk too, and an edit follows within a second,
 * since waiting for a disk would take longer than all the rest of it. One thread at a time uses it.
 */
public final class StateDirectory implements AutoCloseable {
    /** Bounds the time that a restart spends on replaying. */
    static final int MOST_EDITS_IN_FILE = 1_000;

    private static final long FLUSH_DELAY_MS = 500;

    private final Path folder;
    private final Path file;
    private final FileChannel lock;
    private final AtomicBoolean flushDue = new AtomicBoolean();

    /** Null while the file cannot be trusted to end after its last acknowledged edit. */
    private volatile @Nullable FileChannel journal;

    /** The next edit then writes the file anew, and so either mends it or is refused. */
    private volatile boolean flushFailed;

    private int editsInFile;

    /** Creates the folder if need be, and keeps other dataplanes out of it. */
    public StateDirectory(Path folder) {
        this.folder = folder;
        this.file = folder.resolve("bitcuts.state");
        try {
            Files.createDirectories(
                    folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            lock = FileChannel.open(folder.resolve("bitcuts.lock"), CREATE, WRITE);
            if (!tryLock(lock)) {
                lock.close();
                throw new InputException(folder + ": another dataplane keeps its state there");
            }
        } catch (FileAlreadyExistsException notAFolder) {
            throw new InputException(folder + ": is not a directory", notAFolder);
        } catch (IOException failure) {
            throw failed("use", failure);
        }
    }

    private static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
        }
    }

    public Optional<SavedState> read() {
        try {
            return Files.exists(file)
                    ? Optional.of(StateFile.read(file.toString(), Files.readAllBytes(file)))
                    : Optional.empty();
        } catch (IOException failure) {
            throw failed("read", failure);
        }
    }

    /** Replaces what is saved. */
    public void save(SavedState saved) {
        Path next = folder.resolve("bitcuts.state.new");
        FileChannel written = null;
        try {
            Files.deleteIfExists(next);
            written = FileChannel.open(
                    next,
                    Set.of(CREATE_NEW, WRITE),
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            write(written, StateFile.snapshot(saved));
            written.force(false);
            Files.move(next, file, ATOMIC_MOVE);
        } catch (IOException failure) {
            CloseHelper.quietClose(written);
            throw failed("write", failure);
        }
        dropJournal();
        journal = written;
        editsInFile = 0;
        flushFailed = !flushedFolder();
    }

    /** After the rename a restart would find the change, so it is too late to refuse it. */
    private boolean flushedFolder() {
        try (FileChannel entries = FileChannel.open(folder)) {
            entries.force(true);
            return true;
        } catch (IOException failure) {
            return false;
        }
    }

    /** Adds the edit that led to {@code saved}. */
    public void saveEdit(Direction direction, Edit edit, SavedState saved) {
        if (journal == null || flushFailed || editsInFile >= MOST_EDITS_IN_FILE) {
            save(saved);
            return;
        }
        try {
            append(journal, StateFile.line(direction, edit));
            editsInFile++;
            flushSoon();
        } catch (IOException failure) {
            dropJournal();
            throw failed("write", failure);
        }
    }

    /** An edit that is refused for a failed write must not come to life at the next start. */
    private static void append(FileChannel channel, ByteBuffer line) throws IOException {
        long end = channel.position();
        try {
            write(channel, line);
        } catch (IOException failure) {
            channel.truncate(end);
            throw failure;
        }
    }

    private static void write(FileChannel channel, ByteBuffer... parts) throws IOException {
        while (parts[parts.length - 1].hasRemaining()) {
            channel.write(parts);
        }
    }

    private void flushSoon() {
        if (flushDue.compareAndSet(false, true)) {
            CompletableFuture.delayedExecutor(FLUSH_DELAY_MS, TimeUnit.MILLISECONDS)
                    .execute(this::flush);
        }
    }

    private void flush() {
        flushDue.set(false);
        FileChannel channel = journal;
        try {
            if (channel != null) {
                channel.force(false);
            }
        } catch (ClosedChannelException superseded) {
            // A new file has everything.
        } catch (IOException failure) {
            flushFailed = true;
        }
    }

    /** Keeps rules that are about to be superseded in a new rule file, and gives its path. */
    public Path setAside(SavedState saved, Direction direction) {
        String owner = saved.directions().shared() ? "" : direction + "-";
        try {
            Path copy = Files.createTempFile(folder, "revision-" + saved.revision() + "-" + owner, ".rules");
            return Files.writeString(
                    copy, RulePrinter.listing(saved.lists().get(direction).toRuleSet()));
        } catch (IOException failure) {
            throw failed("write", failure);
        }
    }

    private void dropJournal() {
        CloseHelper.quietClose(journal);
        journal = null;
    }

    private HostException failed(String verb, IOException failure) {
        String cause = failure instanceof AccessDeniedException ? "permission denied" : failure.getMessage();
        return new HostException("cannot " + verb + " the state directory " + folder + ": " + cause, failure);
    }

    @Override
    public void close() {
        flush();
        dropJournal();
        CloseHelper.quietClose(lock);
    }
}
