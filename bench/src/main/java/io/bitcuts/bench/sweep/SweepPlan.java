package io.bitcuts.bench.sweep;

import io.bitcuts.rules.InputException;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.trafficgen.traffic.FrameSize;
import io.bitcuts.trafficgen.traffic.TrafficSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * What to sweep.
 *
 * @param givenWorkers empty where each link takes the counts that fit the machine
 * @param childFlags how every child process reads the rules and builds their table
 */
public record SweepPlan(
        Path rules,
        List<Link> links,
        List<Integer> givenWorkers,
        List<TrafficSource> traffic,
        List<Algorithm> algorithms,
        Duration duration,
        FrameSize size,
        Cores cores,
        List<String> childFlags) {

    List<Integer> workers(Link link) {
        return givenWorkers.isEmpty() ? cores.countsThatFit(link) : givenWorkers;
    }

    int runsOfEachAlgorithm() {
        return traffic.size()
                * links.stream().mapToInt(link -> workers(link).size()).sum();
    }

    /** Refuses, before anything is measured, what would only fail later. */
    public void check() {
        for (Link link : links) {
            if (link != Link.REPLAY) {
                forChild(rules);
                traffic.forEach(SweepPlan::forChild);
                LinkRuns.open(link, 1).close();
            }
        }
    }

    static String forChild(TrafficSource source) {
        return TrafficSource.NAMES.contains(source.text()) ? source.text() : forChild(Path.of(source.text()));
    }

    /** A path that names the same file in another process, as /dev/stdin does not. */
    static String forChild(Path file) {
        try {
            if (Files.isRegularFile(file)) {
                return file.toRealPath().toString();
            }
        } catch (IOException unnamed) {
            // Refused below.
        }
        throw new InputException(file + ": is not a plain file, which bench's processes each need to read");
    }
}
