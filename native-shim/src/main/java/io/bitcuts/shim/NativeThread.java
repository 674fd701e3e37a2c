package io.bitcuts.shim;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A thread of this process as the kernel sees it. The JVM's own threads are among them.
 *
 * @param name its first 15 characters
 * @param runnable running, or waiting for a CPU
 */
public record NativeThread(int id, String name, boolean runnable) {
    private static final String TASKS = "/proc/self/task/";

    /** Enough of a thread's line for its id, name and state. */
    private static final int START_BYTES = 64;

    public static List<NativeThread> all() {
        return Stream.of(tasks())
                .map(NativeThread::read)
                .filter(Objects::nonNull)
                .toList();
    }

    /** The names of the threads' folders. */
    static String[] tasks() {
        return Objects.requireNonNullElse(new File(TASKS).list(), new String[0]);
    }

    /** Null if the thread has ended. */
    static @Nullable NativeThread read(String task) {
        try (InputStream stat = new FileInputStream(TASKS + task + "/stat")) {
            byte[] start = new byte[START_BYTES];
            return parse(new String(start, 0, stat.read(start), StandardCharsets.ISO_8859_1));
        } catch (IOException ended) {
            return null;
        }
    }

    /** The line starts with {@code id (name) state}, and the name may hold brackets itself. */
    static NativeThread parse(String stat) {
        int open = stat.indexOf('(');
        int close = stat.lastIndexOf(')');
        return new NativeThread(
                Integer.parseInt(stat.substring(0, open).strip()),
                stat.substring(open + 1, close),
                stat.startsWith(") R", close));
    }
}
