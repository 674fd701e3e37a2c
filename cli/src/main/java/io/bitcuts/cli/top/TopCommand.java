package io.bitcuts.cli.top;

import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.dataplane.control.ControlClient;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.text.ExitStatus;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "top",
        description = "Shows a dataplane's rates, drops and busiest rules, until Ctrl-C.",
        footer = "  bitcuts top --control bitcuts.sock")
public final class TopCommand extends BaseCommand {
    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    @Option(names = "--control", required = true, paramLabel = "SOCKET", description = "The dataplane's socket.")
    Path socket;

    @Option(names = "--interval", paramLabel = "D", description = "Between views, up to 60s (default: 1s).")
    Duration interval = Duration.ofSeconds(1);

    @Option(names = "--busiest", paramLabel = "N", description = "How many rules to show (default: 10).")
    int busiest = 10;

    @Option(
            names = "--count",
            paramLabel = "N",
            description = "Stop after this many views (default: never on a terminal, else 1).")
    @Nullable
    Integer count;

    @Option(
            names = "--direction",
            paramLabel = "forward|reverse",
            description = "Whose rules to show, where each direction has its own (default: forward).")
    @Nullable
    Direction direction;

    @Option(names = "--json", description = "Print each view as one JSON object.")
    boolean json;

    @Override
    public Integer call() {
        if (busiest < 0 || count != null && count < 1) {
            throw new InputException("--count must be at least 1, and --busiest at least 0");
        }
        new Top(out(), json)
                .show(new ControlClient(socket, TIMEOUT).withDirection(direction), busiest, interval, count);
        return ExitStatus.DONE;
    }
}
