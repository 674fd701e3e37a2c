package io.bitcuts.bench.compare;

import io.bitcuts.bench.run.FileNames;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.trace.Traces;
import java.nio.file.Path;
import java.util.List;

/** The headers of a trace file. */
public record Trace(String name, List<Key> keys) {
    public static Trace read(Path file) {
        return new Trace(FileNames.of(file), Traces.read(file));
    }

    List<Key> keys(Family family) {
        return keys.stream().filter(key -> key.family() == family).toList();
    }
}
