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
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Knows which files of a folder have been written to and not closed since. It asks inotify itself, because the JDK's
 * watch service does not report a close. One thread owns it.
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
    private static final int IN_MOVED_FROM = 0x40;
    private static final int IN_MOVED_TO = 0x80;
    private static final int IN_DELETE = 0x200;
    private static final int IN_Q_OVERFLOW = 0x4000;
    private static final int IN_EXCL_UNLINK = 0x400_0000;
    private static final int EVENTS =
            IN_MODIFY | IN_CLOSE_WRITE | IN_MOVED_FROM | IN_MOVED_TO | IN_DELETE | IN_EXCL_UNLINK;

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
    private final Set<String> beingWritten = new HashSet<>();
    private int watch = -1;

    /** Whether the last call could watch the folder. Where it cannot, no file seems to be open. */
    boolean works() {
        return watch >= 0;
    }

    /** Writes are seen from the first call for a folder on. The path has no symbolic link in it. */
    boolean isBeingWritten(Path file) {
        follow(file.getParent());
        for (long bytes = read(); bytes > 0; bytes = read()) {
            for (long at = 0; at < bytes; at += NAME_OFFSET + events.get(JAVA_INT, at + NAME_LENGTH_OFFSET)) {
                note(at);
            }
        }
        return beingWritten.contains(String.valueOf(file.getFileName()));
    }

    private void follow(@Nullable Path folder) {
        try (Arena arena = Arena.ofConfined()) {
            // The kernel gives the same number for as long as it is the same folder.
            int current = Libc.call(ADD_WATCH, descriptor, arena.allocateFrom(String.valueOf(folder)), EVENTS);
            if (current != watch) {
                Libc.call(REMOVE_WATCH, descriptor, watch);
                beingWritten.clear();
                watch = current;
            }
        }
    }

    private long read() {
        return (long) Libc.invoke(READ, descriptor, events, events.byteSize());
    }

    private void note(long at) {
        int mask = events.get(JAVA_INT, at + MASK_OFFSET);
        if ((mask & IN_Q_OVERFLOW) != 0) {
            // A close may be among the lost events, and nothing would ever make up for it.
            beingWritten.clear();
        } else if (events.get(JAVA_INT, at) == watch && events.get(JAVA_INT, at + NAME_LENGTH_OFFSET) > 0) {
            String name = events.getString(at + NAME_OFFSET);
            if ((mask & IN_MODIFY) != 0) {
                beingWritten.add(name);
            } else {
                beingWritten.remove(name);
            }
        }
    }

    @Override
    public void close() {
        Libc.call(CLOSE, descriptor);
    }
}
