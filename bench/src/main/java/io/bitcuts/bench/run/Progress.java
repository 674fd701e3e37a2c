package io.bitcuts.bench.run;

import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.text.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/** News of a long command: one redrawn line with a bar on a terminal, and a line for each step elsewhere. */
public final class Progress implements AutoCloseable {
    private static final String ERASE_LINE = "\r\u001b[K";
    private static final int BAR_CELLS = 16;
    private static final int WIDTH = 79;

    private final PrintWriter err;
    private final boolean terminal = errIsTerminal();
    private final int steps;
    private int step;
    private String doing = "";

    public Progress(PrintWriter err, int steps) {
        this.err = err;
        this.steps = Math.max(1, steps);
    }

    private static boolean errIsTerminal() {
        try {
            String target = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
            return target.matches("/dev/(pts/|tty).*") && !"dumb".equals(System.getenv("TERM"));
        } catch (IOException noProc) {
            return false;
        }
    }

    public synchronized void next(String what) {
        step = Math.min(step + 1, steps);
        doing = "[" + step + "/" + steps + "] " + what;
        if (terminal) {
            detail("");
        } else {
            err.println(Text.printable(doing));
        }
    }

    /** Counts steps that will not be taken. */
    public synchronized void skip(int count) {
        step += count;
    }

    /** Passing news of the current step, which only a terminal gets. */
    public synchronized void detail(String news) {
        if (terminal) {
            int full = BAR_CELLS * Math.clamp(step - 1, 0, steps) / steps;
            String bar = "█".repeat(full) + "░".repeat(BAR_CELLS - full);
            String line = Text.printable(bar + " " + doing + (news.isEmpty() ? "" : ": " + news));
            err.print(ERASE_LINE + line.substring(0, Math.min(line.length(), WIDTH)));
            err.flush();
        }
    }

    /** The same options, with a build's news coming here. */
    public BuildOptions reportingBuilds(BuildOptions given) {
        return new BuildOptions(
                given.binth(),
                given.spfac(),
                given.memoryLimitBytes(),
                given.timeBudget(),
                given.seed(),
                given.settings(),
                given.allocator(),
                this::detail);
    }

    @Override
    public synchronized void close() {
        if (terminal) {
            err.print(ERASE_LINE);
            err.flush();
        }
    }
}
