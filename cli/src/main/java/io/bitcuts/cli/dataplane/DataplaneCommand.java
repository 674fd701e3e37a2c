package io.bitcuts.cli.dataplane;

import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.dataplane.status.Status;
import io.bitcuts.dataplane.status.StatusText;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Json;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "dataplane",
        description = "Filters traffic until it is stopped, and then prints its totals.",
        footer = {
            "  bitcuts dataplane --rules configs/acl-1k.rules --port ring:/dev/shm/link --control bitcuts.sock",
            "  bitcuts dataplane configs/dataplane.toml --duration 10s"
        })
public final class DataplaneCommand extends BaseCommand {
    @Parameters(arity = "0..1", paramLabel = "CONFIG.toml", description = "Has a key for each flag. Flags override it.")
    @Nullable
    Path config;

    @Mixin
    DataplaneFlags flags;

    @Option(names = "--json", description = "Print the totals as one JSON object.")
    boolean json;

    /** Lets a parent process take this one with it, however it dies. */
    @Option(names = "--exit-on-eof", hidden = true)
    boolean exitOnEndOfInput;

    @Spec
    CommandSpec parsed;

    @Override
    public Integer call() throws InterruptedException, ReflectiveOperationException {
        if (config != null) {
            ConfigFile.apply(config, flags, parsed.commandLine().getParseResult()::hasMatchedOption);
        }
        flags.requireComplete();
        List<String> arguments = parsed.root().commandLine().getParseResult().originalArgs();
        try (DataplaneProcess process = new DataplaneProcess(flags.settings(err()), arguments, err())) {
            if (exitOnEndOfInput) {
                process.stopAtEndOfInput();
            }
            Status totals = process.run(flags.duration);
            out().println(json ? Json.pretty(totals) : String.join("\n", StatusText.lines(totals)));
            process.rethrowFailure();
        }
        return ExitStatus.DONE;
    }
}
