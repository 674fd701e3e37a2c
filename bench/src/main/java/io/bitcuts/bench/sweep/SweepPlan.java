package io.bitcuts.bench.sweep;

import io.bitcuts.rules.InputException;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.trafficgen.rfc2544.Method;
import io.bitcuts.trafficgen.traffic.FrameSize;
import io.bitcuts.trafficgen.traffic.TrafficSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What to sweep.
 *
 * @param links the links to make, where there is no cabling
 * @param givenWorkers empty where each link takes the counts that fit the machine
 * @param ruleFlags how every child process reads the rules and builds their table
 * @param dataplaneFlags the user's own, which outrank the sweep's
 * @param generatorFlags likewise
 */
public record SweepPlan(
        Path rules,
        List<Link> links,
        @Nullable Cabling cabling,
        List<Integer> givenWorkers,
        List<TrafficSource> traffic,
        List<Algorithm> algorithms,
        Trials trials,
        FrameSize size,
        boolean stateful,
        Cores cores,
        List<String> ruleFlags,
        List<String> dataplaneFlags,
        List<String> generatorFlags) {
    /**
     * How each point is measured.
     *
     * @param rounds how often the sweep goes through all points
     * @param duration the length of one load
     * @param rfc2544 whether a trial is the RFC's search, and not one load at the highest rate
     */
    public record Trials(int rounds, Duration duration, boolean rfc2544) {
        private static final int USUAL_ROUNDS = 3;
        private static final int MOST_ROUNDS = 100;

        /** The rounds of a plain sweep share its duration. */
        public static Trials of(@Nullable Integer rounds, @Nullable Duration duration, boolean rfc2544, Cores cores) {
            int count = Objects.requireNonNullElse(rounds, rfc2544 ? 1 : USUAL_ROUNDS);
            if (count < 1 || count > MOST_ROUNDS) {
                throw new InputException("--rounds must be from 1 to " + MOST_ROUNDS + ", not " + count);
            }
            if (rfc2544) {
                return new Trials(count, Objects.requireNonNullElse(duration, Method.defaultTrial(false)), true);
            }
            Duration total = Objects.requireNonNullElse(duration, Duration.ofSeconds(cores.quota() > 4 ? 1 : 2));
            return new Trials(count, total.dividedBy(count), false);
        }
    }

    /** Refuses, before anything is measured, what would only fail later. */
    List<Testbed> checkedTestbeds(Consumer<String> warnings) {
        if (trials.rfc2544() && links.contains(Link.REPLAY)) {
            throw new InputException("--rfc2544 needs a generator, and replay has none; choose another --port");
        }
        if (cabling != null || !links.equals(List.of(Link.REPLAY))) {
            forChild(rules);
            traffic.forEach(SweepPlan::forChild);
        }
        if (cabling != null) {
            CabledTestbed cabled = new CabledTestbed(cabling, cores);
            cabled.check(cabled.workerCounts(givenWorkers).getLast(), warnings);
            return List.of(cabled);
        }
        cores.checked(givenWorkers);
        List<Testbed> testbeds = new ArrayList<>();
        for (Link link : links) {
            testbeds.add(new PrivateTestbed(link, cores));
            if (link != Link.REPLAY) {
                testbeds.getLast().open(1).close();
            }
        }
        return testbeds;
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
