package io.bitcuts.cli.top;

import io.bitcuts.dataplane.control.ControlClient;
import io.bitcuts.dataplane.rules.RuleTraffic;
import io.bitcuts.dataplane.status.Status;
import io.bitcuts.text.Json;
import java.io.Console;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Shows one view of a dataplane after another: in place on a terminal, and otherwise one below the other. */
record Top(PrintWriter out, boolean json) {
    /** Goes to the top left and cuts long lines off. Each line then clears its own rest, which avoids flicker. */
    private static final String SCREEN_START = "\033[H\033[?7l";

    private static final String LINE_END = "\033[K\n";
    private static final String SCREEN_END = "\033[J\033[?7h";

    void show(ControlClient client, int busiest, Duration interval, @Nullable Integer count) {
        boolean screen = !json && isTerminal();
        long views = count != null ? count : screen ? Long.MAX_VALUE : 1;
        Status before = client.status();
        for (long view = 0; view < views; view++) {
            RuleTraffic rules = client.busiest(busiest, interval);
            StatusDelta latest = new StatusDelta(before, client.status(), rules);
            if (screen) {
                draw(latest.lines());
            } else if (json) {
                out.println(Json.pretty(latest.json()));
            } else {
                out.println((view == 0 ? "" : "\n") + String.join("\n", latest.lines()));
            }
            before = latest.after();
        }
    }

    @SuppressWarnings("SystemConsoleNull") // JDK 25 gives null again where there is no terminal.
    private static boolean isTerminal() {
        Console console = System.console();
        return console != null && console.isTerminal() && !"dumb".equals(System.getenv("TERM"));
    }

    private void draw(List<String> lines) {
        out.print(SCREEN_START + String.join(LINE_END, lines) + LINE_END + SCREEN_END);
        out.flush();
    }
}
