package io.bitcuts.dataplane.watch;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.bitcuts.shim.Libc;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Knows whether a file has been written to and not closed since. It asks inotify itself, because the JDK's watch
 * service reports neither an open nor a close. One thread owns it.
 *
 * <pre>
 * 0       4      8        12            16
 * | watch | mask | cookie | name length | name, padded with zeros |
 * </pre>
 */
final class OpenWriters implements AutoCloseable {
    private static final int MASK_OFFSET = 4;
    private static final int NAME_LENGTH_OFFSET = 12;
    private static final int NAME_OFFSET = 16;

    private static final int IN_NONBLOCK_CLOEXEC = 0x8_0800;
    private static final int IN_MODIFY = 0x2;
    private static final int IN_CLOSE_WRITE = 0x8;
    private static final int IN_CLOSE_NOWRITE = 0x10;
    private static final int IN_OPEN = 0x20;
    private static final int IN_MOVED_FROM = 0x40;
    private static final int IN_MOVED_TO = 0x80;
    private static final int IN_DELETE = 0x200;
    private static final int IN_Q_OVERFLOW = 0x4000;
    private static final int IN_EXCL_UNLINK = 0x400_0000;
    private static final int USES = IN_OPEN | IN_CLOSE_WRITE | IN_CLOSE_NOWRITE;
    private static final int REPLACEMENTS = IN_MOVED_FROM | IN_MOVED_TO | IN_DELETE;
    private static final long NO_SIZE = -1;

    private static final MethodHandle INIT = Libc.function("inotify_init1", FunctionDescriptor.of(JAVA_INT, JAVA_INT));
    private static final MethodHandle ADD_WATCH =
            Libc.function("inotify_add_watch", FunctionDescriptor.of(JAVA_INT, JAVA_INT, ADDRESS, JAVA_INT));
    private static final MethodHandle REMOVE_WATCH =
            Libc.function("inotify_rm_watch", FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_INT));
    private static final MethodHandle READ =
            Libc.function("read", FunctionDescriptor.of(JAVA_LONG, JAVA_INT, ADDRESS, JAVA_LONG));
    private static final MethodHandle CLOSE = Libc.function("close", FunctionDescriptor.of(JAVA_INT, JAVA_INT));

    private final int descriptor = Libc.call(INIT, IN_NONBLOCK_CLOEXEC);
    private final MemorySegment events = Arena.ofAuto().allocate(16_384, Long.BYTES);
    private int watch = -1;

    /** Its events stand between the folder's, so that the kernel never merges two opens into one. */
    private int fileWatch = -1;

    private String name = "";
    private int opens;
    private boolean modified;

    /** Until a writer has closed the file, one may have opened it unseen, and would show by changing this. */
    private long sizeWhenFound = NO_SIZE;

    /** Whether the last call could watch the folder. Where it cannot, no file seems to be open. */
    boolean works() {
        return watch >= 0;
    }

    /** Writes are seen from the first call for a path on. The path has no symbolic link in it. */
    boolean isBeingWritten(Path file) {
        int folderWatch = follow(file.getParent(), IN_MODIFY | USES | REPLACEMENTS | IN_EXCL_UNLINK, watch);
        if (folderWatch != watch || !name.equals(String.valueOf(file.getFileName()))) {
            watch = folderWatch;
            name = String.valueOf(file.getFileName());
            startAfresh(file);
        }
        fileWatch = follow(file, USES, fileWatch);
        for (long bytes = read(); bytes > 0; bytes = read()) {
            for (long at = 0; at < bytes; at += NAME_OFFSET + events.get(JAVA_INT, at + NAME_LENGTH_OFFSET)) {
                note(at, file);
            }
        }
        // Setting the time alone, as touch -c -m does, is reported as a write too, but nobody has the file open.
        modified &= opens > 0
                || (sizeWhenFound != NO_SIZE && sizeWhenFound != file.toFile().length());
        return modified;
    }

    /** The kernel gives the same number for as long as the path leads to the same inode. */
    private int follow(@Nullable Path path, int mask, int earlier) {
        try (Arena arena = Arena.ofConfined()) {
            int current = Libc.call(ADD_WATCH, descriptor, arena.allocateFrom(String.valueOf(path)), mask);
            if (current != earlier) {
                Libc.call(REMOVE_WATCH, descriptor, earlier);
            }
            return current;
        }
    }

    private void startAfresh(Path file) {
        opens = 0;
        modified = false;
        sizeWhenFound = file.toFile().length();
    }

    private long read() {
        return (long) Libc.invoke(READ, descriptor, events, events.byteSize());
    }

    private void note(long at, Path file) {
        int mask = events.get(JAVA_INT, at + MASK_OFFSET);
        boolean ofTheFile = events.get(JAVA_INT, at) == watch
                && events.get(JAVA_INT, at + NAME_LENGTH_OFFSET) > 0
                && events.getString(at + NAME_OFFSET).equals(name);
        // After an overflow a close may be among the lost events, and nothing would ever make up for it.
        if (mask == IN_Q_OVERFLOW || (ofTheFile && (mask & REPLACEMENTS) != 0)) {
            startAfresh(file);
        } else if (ofTheFile) {
            opens = Math.max(0, opens + (mask == IN_OPEN ? 1 : (mask & USES) != 0 ? -1 : 0));
            modified = mask == IN_MODIFY || (modified && mask != IN_CLOSE_WRITE);
            sizeWhenFound = mask == IN_CLOSE_WRITE ? NO_SIZE : sizeWhenFound;
        }
    }

    @Override
    public void close() {
        Libc.call(CLOSE, descriptor);
    }
}
