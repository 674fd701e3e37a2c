package io.bitcuts.bench.soak;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What to soak.
 *
 * @param rules null for synthetic ones
 * @param duration how long the rules keep changing
 * @param stateful whether the dataplane tracks connections
 */
public record SoakPlan(@Nullable Path rules, Duration duration, Duration reloadInterval, boolean stateful) {}
