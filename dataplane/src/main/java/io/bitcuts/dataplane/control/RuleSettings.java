package io.bitcuts.dataplane.control;

import io.bitcuts.classifier.internal.algorithm.Algorithm;
import io.bitcuts.classifier.internal.format.ReadOptions;
import io.bitcuts.classifier.internal.rule.Action;
import io.bitcuts.classifier.internal.rule.RuleSet;
import io.bitcuts.classifier.internal.table.BuildOptions;
import java.nio.file.Path;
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
        @Nullable Action defaultAction,
        Algorithm algorithm,
        BuildOptions build,
        @Nullable Path stateDirectory) {
    RuleSet withDefaultAction(RuleSet rules) {
        return defaultAction == null ? rules : rules.withDefaultAction(defaultAction);
    }
}
