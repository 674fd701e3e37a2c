package io.bitcuts.cli.common;

import io.bitcuts.rules.InputException;
import io.bitcuts.shim.HugePages;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.text.Units;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that builds a table. */
public final class BuildFlags {
    private static final int MAX_BINTH = 1024;
    private static final double MAX_SPFAC = 1024;

    @Option(names = "--binth", paramLabel = "N", description = "The most rules in a leaf.")
    @Nullable
    Integer binth;

    @Option(names = "--spfac", paramLabel = "X", description = "The space factor: how far one cut may grow a node.")
    @Nullable
    Double spfac;

    @Option(names = "--memory-limit", paramLabel = "SIZE", description = "A hard bound on the table, as in 1MB.")
    @Nullable
    String memoryLimit;

    @Option(
            names = "--time-budget",
            paramLabel = "D",
            description = "How long the papers' algorithms may build or train (default: 45s).")
    Duration timeBudget = BuildOptions.DEFAULTS.timeBudget();

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "An option of one algorithm, as in efficuts.grouping=on.")
    Map<String, String> settings = new LinkedHashMap<>();

    /** The options, with tables on huge pages and progress going to {@code err}. */
    public BuildOptions options(PrintWriter err) {
        if (binth != null && (binth < 1 || binth > MAX_BINTH)) {
            throw new InputException("--binth must be from 1 to " + MAX_BINTH + ", not " + binth);
        }
        if (spfac != null && !(spfac >= 1 && spfac <= MAX_SPFAC)) {
            throw new InputException("--spfac must be from 1 to " + (int) MAX_SPFAC + ", not " + spfac);
        }
        return new BuildOptions(
                binth == null ? OptionalInt.empty() : OptionalInt.of(binth),
                spfac == null ? OptionalDouble.empty() : OptionalDouble.of(spfac),
                memoryLimit == null ? OptionalLong.empty() : OptionalLong.of(Units.bytes(memoryLimit)),
                timeBudget,
                BuildOptions.DEFAULTS.seed(),
                settings,
                HugePages::allocate,
                err::println);
    }

    /** The same flags, for a child process. */
    public List<String> arguments() {
        List<String> arguments = new ArrayList<>();
        if (binth != null) {
            arguments.add("--binth=" + binth);
        }
        if (spfac != null) {
            arguments.add("--spfac=" + spfac);
        }
        if (memoryLimit != null) {
            arguments.add("--memory-limit=" + memoryLimit);
        }
        arguments.add("--time-budget=" + timeBudget.toMillis() + "ms");
        settings.forEach((name, value) -> arguments.add("--set=" + name + "=" + value));
        return arguments;
    }
}
