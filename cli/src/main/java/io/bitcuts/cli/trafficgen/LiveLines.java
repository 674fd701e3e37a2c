package io.bitcuts.cli.trafficgen;

import io.bitcuts.reports.result.Latency;
import io.bitcuts.reports.result.LineRate;
import io.bitcuts.text.Text;
import io.bitcuts.trafficgen.load.Interval;
import io.bitcuts.trafficgen.load.LatencyLog;
import io.bitcuts.trafficgen.rfc2544.Step;
import io.bitcuts.trafficgen.traffic.FrameSize;
import io.bitcuts.trafficgen.traffic.Traffic;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the user how a run is going, and keeps the latency log. */
final class LiveLines implements AutoCloseable {
    private final PrintWriter err;
    private final @Nullable Path logFile;
    private @Nullable LatencyLog log;
    private @Nullable Step step;
    private int trial;

    LiveLines(PrintWriter err, @Nullable Path logFile) {
        this.err = err;
        this.logFile = logFile;
        this.log = logFile == null ? null : new LatencyLog(logFile);
    }

    /** Makes the same lines and throws them away. */
    static Consumer<Interval> silent() {
        LiveLines lines = new LiveLines(new PrintWriter(Writer.nullWriter()), null);
        return interval -> lines.intervalEnds(interval, FrameSize.MIN_BYTES);
    }

    static void introduce(Traffic traffic, PrintWriter err) {
        String leaves = traffic.leaves() == 0
                ? ""
                : " for " + Text.count(traffic.leaves()) + " leaves (" + Text.count(traffic.unreachableLeaves())
                        + " unreachable)";
        err.println(Text.printable("traffic " + traffic.name() + ": " + Text.count(traffic.size(), "header") + leaves));
        traffic.notes().forEach(note -> err.println("warning: " + Text.printable(note)));
    }

    void trialStarts(Step next) {
        step = next;
        trial++;
        Duration left = Duration.ofSeconds((long) Math.ceil(next.secondsLeft()));
        err.printf(
                Locale.ROOT,
                "trial %d: size %s, %s at %s Mpps; about %d:%02d:%02d left%n",
                trial,
                next.size(),
                next.test(),
                Text.rate(next.mpps()),
                left.toHours(),
                left.toMinutesPart(),
                left.toSecondsPart());
    }

    /** The frame size is that of a plain load; under RFC 2544 the trial's own line gives it. */
    void intervalEnds(Interval interval, double frameBytes) {
        if (log != null && (step == null || step.test() == Step.Test.LATENCY)) {
            log.write(interval, step == null ? null : "size-" + step.size() + "-trial-" + trial);
        }
        if (!interval.sending()) {
            return;
        }
        double sentMpps = (double) interval.sent() * 1e3 / (double) interval.lengthNs();
        double returnedMpps = (double) interval.received() * 1e3 / (double) interval.lengthNs();
        String bits = step == null ? " (" + Text.rate(LineRate.gbpsL1(sentMpps, frameBytes)) + " Gbps L1)" : "";
        Latency latency = interval.latencies().summary();
        err.printf(
                Locale.ROOT,
                "%5d s  sent %s Mpps%s  returned %s Mpps%s%n",
                Duration.ofNanos(interval.endNs()).toSeconds(),
                Text.rate(sentMpps),
                bits,
                Text.rate(returnedMpps),
                latency.samples() == 0 ? "" : "  p99 " + Text.nanoseconds(latency.p99()));
    }

    @Override
    public void close() {
        if (log != null) {
            if (log.failed()) {
                err.println("warning: " + Text.printable(logFile + " could not be written in full"));
            }
            log.close();
            log = null;
        }
    }
}
