package io.bitcuts.bench.soak;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.bitcuts.dataplane.connections.ConnectionCounts;
import io.bitcuts.dataplane.status.Status;
import io.bitcuts.dataplane.status.StatusText;
import io.bitcuts.text.Text;
import io.bitcuts.text.Units;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a soak found.
 *
 * @param unaccountedFrames by which the sender's counts and the dataplane's differ
 * @param uncountedFrames by which the rules' counters and the dataplane's total differ
 * @param memory after each fifth of the changes, or each second of a shorter soak
 * @param connections the tracker's counts at the end, if connections were tracked
 */
public record SoakResult(
        int ruleCount,
        double topMpps,
        Phase withoutChanges,
        Phase withChanges,
        Changes changes,
        long checkedFrames,
        long wrongVerdicts,
        long unaccountedFrames,
        long uncountedFrames,
        List<Status.Memory> memory,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable ConnectionCounts connections) {
    /**
     * @param lost frames that found a ring full, in either direction
     * @param longestStallNs of the worker, whoever caused it
     * @param pauses of the dataplane's JVM
     */
    record Phase(
            double seconds,
            double mpps,
            long lost,
            long longestStallNs,
            long stallsOver1Ms,
            long pauses,
            long longestPauseNs,
            long pausesOver1Ms) {
        Phase plus(Phase later) {
            double bothSeconds = seconds + later.seconds;
            return new Phase(
                    bothSeconds,
                    (mpps * seconds + later.mpps * later.seconds) / bothSeconds,
                    lost + later.lost,
                    Math.max(longestStallNs, later.longestStallNs),
                    stallsOver1Ms + later.stallsOver1Ms,
                    pauses + later.pauses,
                    Math.max(longestPauseNs, later.longestPauseNs),
                    pausesOver1Ms + later.pausesOver1Ms);
        }

        String describe() {
            return Text.seconds(seconds) + " at " + Text.rate(mpps) + " Mpps, lost " + Text.count(lost) + " ("
                    + Text.percent(lost / Math.max(1, mpps * 1e6 * seconds + lost)) + "), longest stall "
                    + Text.nanoseconds(longestStallNs) + ", " + stallsOver1Ms + " over 1 ms; "
                    + Text.count(pauses, "JVM pause") + ", longest " + Text.nanoseconds(longestPauseNs) + ", "
                    + pausesOver1Ms + " over 1 ms";
        }
    }

    /** @param flippedVerdicts how often a change turned one of the keys from passing to denied or back */
    record Changes(long edits, int reloads, long flippedVerdicts) {}

    public boolean sound() {
        return wrongVerdicts == 0 && unaccountedFrames == 0 && uncountedFrames == 0;
    }

    public List<String> lines() {
        return List.of(
                StatusText.line(
                        "rules",
                        Text.count(ruleCount) + "; top rate " + Text.rate(topMpps) + " Mpps on ring" + tracking()),
                StatusText.line("no changes", withoutChanges.describe()),
                StatusText.line("changes", withChanges.describe()),
                StatusText.line(
                        "edits",
                        changes.edits() + "; " + changes.reloads() + " reloads; "
                                + Text.count(changes.flippedVerdicts()) + " verdicts flipped"),
                StatusText.line("heap", series(Status.Memory::heapBytes)),
                StatusText.line("off heap", series(Status.Memory::offHeapBytes)),
                StatusText.line(
                        sound() ? "sound" : "FAILED",
                        Text.count(checkedFrames) + " frames: " + wrongVerdicts + " wrong verdicts, "
                                + unaccountedFrames + " unaccounted for, " + uncountedFrames
                                + " missing from the rules' counters"));
    }

    private String tracking() {
        return connections == null
                ? ""
                : "; " + Text.count(connections.opened(), "connection") + " opened, and "
                        + Text.count(connections.ended()) + " ended by changes";
    }

    private String series(Function<Status.Memory, Long> bytes) {
        return memory.stream().map(bytes).map(Units::formatBytes).collect(Collectors.joining(", "));
    }
}
