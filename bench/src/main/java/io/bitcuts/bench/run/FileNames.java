package io.bitcuts.bench.run;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** What a report calls its input files. */
public final class FileNames {
    private FileNames() {}

    public static String of(Path file) {
        return Objects.requireNonNullElse(file.getFileName(), file).toString();
    }

    /** The file's own name, or its path where another of the files has that name too. */
    public static String among(List<Path> files, Path file) {
        boolean shared = files.stream()
                .anyMatch(other -> !other.equals(file) && of(other).equals(of(file)));
        return shared ? file.toString() : of(file);
    }
}
