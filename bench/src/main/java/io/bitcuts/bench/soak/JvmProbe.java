package io.bitcuts.bench.soak;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Looks at the dataplane's JVM from outside. Its pauses are the stalls that we cause, and the rest are the host's. */
public final class JvmProbe {
    private static final Pattern PAUSE = Pattern.compile("Safepoint .* Total: ([0-9]+) ns");

    private final long pid;
    private final Path log;
    private int pausesRead;

    public JvmProbe(long pid, Path log) {
        this.pid = pid;
        this.log = log;
    }

    /** The JVM flag that writes the log. */
    public static String logFlag(Path log) {
        return "-Xlog:safepoint:file=" + log + "::filecount=0";
    }

    /** Each pause since the last call, from the request to stop until every thread has been let go. */
    public List<Long> newPausesNs() throws IOException {
        List<Long> fresh = PAUSE.matcher(Files.readString(log))
                .results()
                .skip(pausesRead)
                .map(pause -> Long.valueOf(pause.group(1)))
                .toList();
        pausesRead += fresh.size();
        return fresh;
    }

    /** Only a full collection tells a leak from garbage. A runtime without jcmd makes do with ordinary ones. */
    void collect() throws IOException, InterruptedException {
        Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
        if (Files.isExecutable(jcmd)) {
            new ProcessBuilder(jcmd.toString(), Long.toString(pid), "GC.run")
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start()
                    .waitFor();
        }
    }
}
