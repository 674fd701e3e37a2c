package io.bitcuts.cli.compare;

import io.bitcuts.classifier.internal.format.Traces;
import io.bitcuts.classifier.internal.key.Family;
import io.bitcuts.classifier.internal.key.Key;
import io.bitcuts.cli.report.FileNames;
import java.nio.file.Path;
import java.util.List;

/** The headers of a trace file. */
record Trace(String name, List<Key> keys) {
    static Trace read(Path file) {
        return new Trace(FileNames.of(file), Traces.read(file));
    }

    List<Key> keys(Family family) {
        return keys.stream().filter(key -> key.family() == family).toList();
    }
}
