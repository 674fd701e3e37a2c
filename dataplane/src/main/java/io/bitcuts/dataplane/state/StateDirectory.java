package io.bitcuts.dataplane.state;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.bitcuts.ports.host.PlantedFiles;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.listing.RulePrinter;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.shim.HostException;
import io.bitcuts.tables.live.Edit;
import io.bitcuts.tables.live.SetEdit;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Optional;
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
    /** A longer edit is saved in a snapshot, which bounds the journal. */
    private static final int LONGEST_LINE_BYTES = 100_000;

    private static final long FLUSH_DELAY_MS = 500;
    private static final int WRITE_BYTES = 1 << 20;

    private final Path folder;
    private final Path file;
    private @Nullable FileChannel lock;
    private final AtomicBoolean flushDue = new AtomicBoolean();

    /**
     * Null while the file cannot be trusted to end after its last acknowledged edit. It is not a channel, which an
     * interrupt would close, failing a write that had succeeded.
     */
    private volatile @Nullable RandomAccessFile journal;

    /** The next edit then writes the file anew, and so either mends it or is refused. */
    private volatile boolean flushFailed;

    private int editsInFile;

    /** Creates the folder if need be, and keeps other dataplanes out of it. */
    public StateDirectory(Path folder) {
        this(folder, folder.resolve("bitcuts.state"));
        lock();
    }

    private StateDirectory(Path folder, Path file) {
        this.folder = folder;
        this.file = file;
        try {
            Files.createDirectories(
                    folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } catch (FileAlreadyExistsException notAFolder) {
            throw new InputException(folder + ": is not a directory", notAFolder);
        } catch (IOException failure) {
            throw failed("use", failure);
        }
    }

    /** One that another dataplane may still have. Nothing may be saved before {@link #lock}. */
    public static StateDirectory unlocked(Path folder) {
        return new StateDirectory(folder, folder.resolve("bitcuts.state"));
    }

    /** Keeps other dataplanes out until {@link #close}, after which it may be called again. */
    public void lock() {
        if (lock != null) {
            return;
        }
        try {
            FileChannel channel = FileChannel.open(folder.resolve("bitcuts.lock"), CREATE, WRITE);
            if (!tryLock(channel)) {
                channel.close();
                throw new InputException(folder + ": another dataplane keeps its state there");
            }
            lock = channel;
        } catch (IOException failure) {
            throw failed("use", failure);
        }
    }

    public boolean isLockedElsewhere() {
        try {
            lock();
            return false;
        } catch (InputException taken) {
            return true;
        }
    }

    public long size() {
        return file.toFile().length();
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
            if (!Files.exists(file)) {
                return Optional.empty();
            }
            Optional<String> flaw = PlantedFiles.suspicion(file);
            if (flaw.isPresent()) {
                throw new InputException(
                        file + ": " + flaw.get() + "; if its rules are to be trusted, mend that with chown or chmod");
            }
            return Optional.of(StateFile.read(file.toString(), Files.readAllBytes(file)));
        } catch (IOException failure) {
            throw failed("read", failure);
        }
    }

    /** Present if it was release 1.0.0 that last loaded the rule file for these saved rules. */
    public Optional<FirstReleaseState> ofFirstRelease(SavedRules saved) {
        if (!saved.fileDigest().startsWith(FirstReleaseState.MARK)) {
            return Optional.empty();
        }
        try {
            // Edits extend the file, so its birth is when the rules before them were saved.
            Instant born = Files.readAttributes(file, BasicFileAttributes.class)
                    .creationTime()
                    .toInstant();
            SavedState snapshot = StateFile.readBeforeJournal(file.toString(), Files.readAllBytes(file));
            return Optional.of(new FirstReleaseState(
                    saved.fileDigest(), snapshot.directions().forward(), born));
        } catch (IOException failure) {
            throw failed("read", failure);
        }
    }

    /** Replaces what is saved. */
    public void save(SavedState saved) {
        Path next = folder.resolve("bitcuts.state.new");
        ByteBuffer[] parts = StateFile.snapshot(saved);
        RandomAccessFile written = null;
        try {
            Files.deleteIfExists(next);
            Files.createFile(next, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            written = new RandomAccessFile(next.toFile(), "rw");
            write(written, parts);
            written.getFD().sync();
            Files.move(next, file, ATOMIC_MOVE);
        } catch (IOException failure) {
            CloseHelper.quietClose(written);
            // On a full disk it would take the room that the journal needs.
            next.toFile().delete();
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
        saveLine(StateFile.line(direction, edit), saved);
    }

    public void saveEdit(SetEdit edit, SavedState saved) {
        saveLine(StateFile.line(edit), saved);
    }

    private void saveLine(ByteBuffer line, SavedState saved) {
        if (line.remaining() > LONGEST_LINE_BYTES
                || journal == null
                || flushFailed
                || editsInFile >= MOST_EDITS_IN_FILE) {
            save(saved);
            return;
        }
        try {
            append(journal, line);
        } catch (IOException failure) {
            dropJournal();
            throw failed("write", failure);
        }
        editsInFile++;
        flushSoon();
    }

    /** An edit that is refused for a failed write must not come to life at the next start. */
    private static void append(RandomAccessFile journal, ByteBuffer line) throws IOException {
        long end = journal.getFilePointer();
        try {
            write(journal, line);
        } catch (IOException failure) {
            journal.setLength(end);
            throw failure;
        }
    }

    /** In pieces, because each write is first copied off the heap. */
    private static void write(RandomAccessFile output, ByteBuffer... parts) throws IOException {
        for (ByteBuffer part : parts) {
            for (int at = 0; at < part.limit(); at += WRITE_BYTES) {
                output.write(part.array(), part.arrayOffset() + at, Math.min(WRITE_BYTES, part.limit() - at));
            }
        }
    }

    private void flushSoon() {
        if (flushDue.compareAndSet(false, true)) {
            try {
                CompletableFuture.delayedExecutor(FLUSH_DELAY_MS, TimeUnit.MILLISECONDS)
                        .execute(this::flush);
            } catch (OutOfMemoryError noThread) {
                // The edit is written, so it is too late to refuse it.
                flush();
            }
        }
    }

    private void flush() {
        flushDue.set(false);
        RandomAccessFile output = journal;
        try {
            if (output != null) {
                output.getFD().sync();
            }
        } catch (IOException failure) {
            // If it was closed meanwhile, a new file has everything.
            if (output == journal) {
                flushFailed = true;
            }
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
        lock = null;
    }
}
