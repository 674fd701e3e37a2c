package io.bitcuts.dataplane.rules;

import io.bitcuts.rules.files.DirectionOptions;
import io.bitcuts.rules.files.DirectionReader;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.model.Action;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.table.BuildOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a dataplane's rules come from, and how they are built and kept.
 *
 * @param file may be absent if the state directory holds rules
 * @param watch whether to load the file whenever it changes
 * @param defaultAction overrides that of every file that is loaded
 */
public record RuleSettings(
        @Nullable Path file,
        boolean watch,
        ReadOptions read,
        DirectionOptions directions,
        @Nullable Action defaultAction,
        Algorithm algorithm,
        BuildOptions build,
        @Nullable Path stateDirectory) {
    public DirectionReader reader() {
        return new DirectionReader(read, directions, defaultAction, null);
    }

    /** The files that a reload reads. */
    public List<Path> files() {
        return Stream.of(file, directions.reverseFile())
                .filter(Objects::nonNull)
                .toList();
    }
}
