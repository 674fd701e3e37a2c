package io.bitcuts.tables.table;

import io.bitcuts.tables.memory.TableAllocator;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * How to build a table. Where a value is absent, the algorithm uses its own default.
 *
 * @param binth the most rules in a leaf
 * @param spfac the space factor, which bounds how far one cut may grow a node
 * @param memoryLimitBytes a hard bound on {@link Table#bytes}
 * @param timeBudget how long a build that could run on, or a training, may take
 * @param seed for algorithms that draw random numbers
 * @param settings options of single algorithms, as in {@code efficuts.grouping=on}
 * @param allocator places the table
 * @param progress takes a line of news from a long build
 */
public record BuildOptions(
        OptionalInt binth,
        OptionalDouble spfac,
        OptionalLong memoryLimitBytes,
        Duration timeBudget,
        long seed,
        Map<String, String> settings,
        TableAllocator allocator,
        Consumer<String> progress) {

    public static final BuildOptions DEFAULTS = new BuildOptions(
            OptionalInt.empty(),
            OptionalDouble.empty(),
            OptionalLong.empty(),
            Duration.ofSeconds(45),
            1,
            Map.of(),
            TableAllocator.PLAIN,
            line -> {});

    public BuildOptions withCuts(OptionalInt newBinth, OptionalDouble newSpfac) {
        return new BuildOptions(newBinth, newSpfac, memoryLimitBytes, timeBudget, seed, settings, allocator, progress);
    }

    public BuildOptions withMemoryLimit(OptionalLong bytes) {
        return new BuildOptions(binth, spfac, bytes, timeBudget, seed, settings, allocator, progress);
    }

    public BuildOptions withTimeBudget(Duration budget) {
        return new BuildOptions(binth, spfac, memoryLimitBytes, budget, seed, settings, allocator, progress);
    }

    public BuildOptions withSettings(Map<String, String> newSettings) {
        return new BuildOptions(binth, spfac, memoryLimitBytes, timeBudget, seed, newSettings, allocator, progress);
    }

    public BuildOptions withAllocator(TableAllocator newAllocator) {
        return new BuildOptions(binth, spfac, memoryLimitBytes, timeBudget, seed, settings, newAllocator, progress);
    }
}
