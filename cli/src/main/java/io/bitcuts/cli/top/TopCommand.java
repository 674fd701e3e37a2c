package io.bitcuts.cli.top;

import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.dataplane.control.ControlClient;
import io.bitcuts.dataplane.rules.RuleTraffic;
import io.bitcuts.dataplane.status.Status;
import io.bitcuts.rules.InputException;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Json;
import java.io.Console;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "top",
        description = "Shows a dataplane's rates, drops and busiest rules, until Ctrl-C.",
        footer = "  bitcuts top --control bitcuts.sock")
public final class TopCommand extends BaseCommand {
    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    /** Goes to the top left and cuts long lines off. Each line then clears its own rest, which avoids flicker. */
    private static final String SCREEN_START = "\033[H\033[?7l";

    private static final String LINE_END = "\033[K\n";
    private static final String SCREEN_END = "\033[J\033[?7h";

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

    @Option(names = "--json", description = "Print each view as one JSON object.")
    boolean json;

    @Override
    public Integer call() {
        if (busiest < 0 || count != null && count < 1) {
            throw new InputException("--count must be at least 1, and --busiest at least 0");
        }
        boolean screen = !json && isTerminal();
        long views = count != null ? count : screen ? Long.MAX_VALUE : 1;
        ControlClient client = new ControlClient(socket, TIMEOUT);
        Status before = client.status();
        for (long view = 0; view < views; view++) {
            RuleTraffic rules = client.busiest(busiest, interval);
            StatusDelta latest = new StatusDelta(before, client.status(), rules);
            if (screen) {
                draw(latest.lines());
            } else {
                out().println(
                                json
                                        ? Json.pretty(latest.json())
                                        : (view == 0 ? "" : "\n") + String.join("\n", latest.lines()));
            }
            before = latest.after();
        }
        return ExitStatus.DONE;
    }

    @SuppressWarnings("SystemConsoleNull") // JDK 25 gives null again where there is no terminal.
    private static boolean isTerminal() {
        Console console = System.console();
        return console != null && console.isTerminal() && !"dumb".equals(System.getenv("TERM"));
    }

    private void draw(List<String> lines) {
        out().print(SCREEN_START + String.join(LINE_END, lines) + LINE_END + SCREEN_END);
        out().flush();
    }
}
