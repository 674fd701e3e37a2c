package io.bitcuts.dataplane.rules;

import io.bitcuts.dataplane.watch.FileWatch;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.Includes;
import io.bitcuts.rules.text.TextLines;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Every file that the rules come from: those of the flags, and those that they include. */
final class RuleSources implements FileWatch.Sources {
    private final RuleSettings settings;
    private final Map<Path, Set<String>> patterns = new HashMap<>();

    RuleSources(RuleSettings settings) {
        this.settings = settings;
    }

    @Override
    public void scan() {
        for (Path file : settings.files()) {
            try {
                // What is read of a pipe is gone.
                if (Files.isRegularFile(file)) {
                    patterns.put(file, Includes.beside(file).patternsOf(TextLines.open(file)));
                }
            } catch (InputException unreadable) {
                // The load reports it. Until it is mended, the files that were included before are followed.
            }
        }
    }

    @Override
    public List<Path> now() {
        List<Path> files = new ArrayList<>(settings.files());
        if (settings.read().ipsets() != null) {
            files.add(settings.read().ipsets());
        }
        patterns.forEach((file, included) -> included.forEach(pattern -> files.addAll(matching(file, pattern))));
        return files;
    }

    private static List<Path> matching(Path file, String pattern) {
        try {
            return Includes.beside(file).matching(pattern);
        } catch (InputException reportedByTheLoad) {
            return List.of();
        }
    }
}
