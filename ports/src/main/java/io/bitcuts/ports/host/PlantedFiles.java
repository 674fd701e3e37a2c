package io.bitcuts.ports.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** In a folder such as {@code /dev/shm}, another user may have made a file under the name that we were given. */
public final class PlantedFiles {
    private static final int WRITABLE_BY_ALL = 0002;
    private static final int ROOT = 0;

    private PlantedFiles() {}

    /** Why a file is not to be trusted, if another user owns it or anyone may write it. Root is trusted anyway. */
    public static Optional<String> suspicion(Path file) throws IOException {
        Map<String, Object> facts = Files.readAttributes(file, "unix:uid,mode");
        int owner = (int) Objects.requireNonNull(facts.get("uid"));
        if (owner != ROOT && owner != ownUser()) {
            return Optional.of("belongs to another user (" + owner + ")");
        }
        return ((int) Objects.requireNonNull(facts.get("mode")) & WRITABLE_BY_ALL) == 0
                ? Optional.empty()
                : Optional.of("can be written by every user");
    }

    /** The effective one, which is the second on that line. */
    private static int ownUser() {
        return Integer.parseUnsignedInt(KernelFiles.HOST
                .labelled("proc/self/status", "Uid:")
                .orElseThrow()
                .split("\\s+", -1)[1]);
    }
}
