package io.bitcuts.ports.host;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Reads /proc and /sys. A file that is absent or closed to us reads as empty.
 *
 * @param root where those two lie
 */
public record KernelFiles(Path root) {
    public static final KernelFiles HOST = new KernelFiles(Path.of("/"));
    public static final String LIFT_LOCKED_MEMORY = "sudo prlimit --pid $$ --memlock=unlimited";

    private static final String LOCKED_MEMORY = "Max locked memory";

    /** The capabilities that ports need, with their bit numbers. */
    public enum Capability {
        NET_ADMIN(12),
        NET_RAW(13),
        IPC_LOCK(14),
        SYS_ADMIN(21),
        BPF(39);

        private final int bit;

        Capability(int bit) {
            this.bit = bit;
        }
    }

    public Path path(String relative) {
        return root.resolve(relative);
    }

    public String text(String relative) {
        // Not Files.readString, which first reads one byte: a sysctl gives its value to the first read only.
        try (BufferedReader reader = Files.newBufferedReader(path(relative), StandardCharsets.ISO_8859_1)) {
            return reader.readAllAsString().strip();
        } catch (IOException absent) {
            return "";
        }
    }

    public long number(String relative, long absent) {
        String text = text(relative);
        return text.matches("-?[0-9]{1,18}") ? Long.parseLong(text) : absent;
    }

    /** Each line, split at white space. */
    public List<List<String>> table(String relative) {
        return text(relative)
                .lines()
                .map(line -> List.of(line.strip().split("\\s+", -1)))
                .toList();
    }

    /** What follows the label on the first line that starts with it. */
    public Optional<String> labelled(String relative, String label) {
        return text(relative)
                .lines()
                .filter(line -> line.startsWith(label))
                .map(line -> line.substring(label.length()).strip())
                .findFirst();
    }

    public List<String> names(String folder) {
        try (Stream<Path> entries = Files.list(path(folder))) {
            return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
        } catch (IOException absent) {
            return List.of();
        }
    }

    /** The last part of a symbolic link's target. */
    public Optional<String> linkName(String relative) {
        try {
            return Optional.of(
                    Files.readSymbolicLink(path(relative)).getFileName().toString());
        } catch (IOException absent) {
            return Optional.empty();
        }
    }

    public boolean has(Capability capability) {
        long effective =
                Long.parseUnsignedLong(labelled("proc/self/status", "CapEff:").orElse("0"), 16);
        return (effective >>> capability.bit & 1) != 0;
    }

    /** How much memory this process may lock; {@code Long.MAX_VALUE} for any amount. */
    public long lockableBytes() {
        String limit = labelled("proc/self/limits", LOCKED_MEMORY).orElse("").split(" ", 2)[0];
        return has(Capability.IPC_LOCK) || !limit.matches("[0-9]{1,18}") ? Long.MAX_VALUE : Long.parseLong(limit);
    }
}
