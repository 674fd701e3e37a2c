package io.bitcuts.shim;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * A thread of this process as the kernel sees it. The JVM's own threads are among them.
 *
 * @param name its first 15 characters
 * @param runnable running, or waiting for a CPU
 */
public record NativeThread(int id, String name, boolean runnable) {
    public static List<NativeThread> all() {
        List<NativeThread> threads = new ArrayList<>();
        for (File task : Objects.requireNonNullElse(new File("/proc/self/task").listFiles(), new File[0])) {
            try {
                threads.add(parse(Files.readString(task.toPath().resolve("stat"), StandardCharsets.ISO_8859_1)));
            } catch (IOException ended) {
                // The thread is gone.
            }
        }
        return threads;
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
