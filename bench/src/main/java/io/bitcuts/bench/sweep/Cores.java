package io.bitcuts.bench.sweep;

import io.bitcuts.ports.host.CpuList;
import io.bitcuts.rules.InputException;
import io.bitcuts.shim.Affinity;
import io.bitcuts.text.Text;
import io.bitcuts.trafficgen.traffic.Stamp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Deals the CPUs out to workers and senders. Two hardware threads of one core are used only when cores run out.
 *
 * @param quota how many CPUs' worth of time the process may use, which a container can set below their number
 */
public record Cores(List<Integer> bestFirst, int wholeCores, int quota) {
    /** These bound the default sweep to a few minutes. A run on a link costs seconds of start-up; a replay does not. */
    private static final int MOST_DEFAULT_WORKERS_ON_A_LINK = 4;

    private static final int MOST_DEFAULT_WORKERS_ON_A_DEVICE = 8;
    private static final int MOST_DEFAULT_WORKERS_ON_REPLAY = 16;

    /**
     * The CPUs of one run.
     *
     * @param shared whether there are more threads than CPUs
     * @param onSiblings whether there are more threads than whole cores
     */
    record Placement(List<Integer> workers, List<Integer> senders, boolean shared, boolean onSiblings) {}

    static Cores of(List<Integer> cpus, Function<Integer, String> coreOf, int quota) {
        Map<String, Integer> threadsSeen = new HashMap<>();
        Map<Integer, Integer> rankInCore = new HashMap<>();
        // From the last CPU down, since the first ones tend to serve interrupts.
        cpus.reversed().forEach(cpu -> rankInCore.put(cpu, threadsSeen.merge(coreOf.apply(cpu), 1, Integer::sum)));
        List<Integer> bestFirst = cpus.reversed().stream()
                .sorted(Comparator.comparingInt(cpu -> rankInCore.getOrDefault(cpu, 0)))
                .toList();
        return new Cores(bestFirst, threadsSeen.size(), Math.min(quota, cpus.size()));
    }

    /** The listed CPUs of this host, or without a list all that are allowed. */
    public static Cores of(@Nullable String list) {
        List<Integer> cpus = list == null ? Affinity.allowedCpus() : CpuList.parse(list);
        return of(cpus, Cores::siblings, Runtime.getRuntime().availableProcessors());
    }

    private static String siblings(int cpu) {
        try {
            return Files.readString(Path.of("/sys/devices/system/cpu/cpu" + cpu + "/topology/thread_siblings_list"));
        } catch (IOException unknown) {
            return "only " + cpu;
        }
    }

    List<Integer> checked(List<Integer> workerCounts) {
        for (int workers : workerCounts) {
            if (workers < 1 || workers > bestFirst.size()) {
                throw new InputException("--workers " + workers + ": each worker needs a CPU, and there "
                        + (bestFirst.size() == 1 ? "is " : "are ") + Text.count(bestFirst.size(), "CPU") + " to use ("
                        + CpuList.format(bestFirst.stream().sorted().toList()) + "); choose from 1 to "
                        + bestFirst.size());
            }
        }
        return workerCounts;
    }

    /** On a link each worker leaves a CPU for a sender. */
    List<Integer> countsThatFit(Link link) {
        return countsUpTo(
                link == Link.REPLAY
                        ? Math.min(quota, MOST_DEFAULT_WORKERS_ON_REPLAY)
                        : Math.clamp(quota / 2, 1, MOST_DEFAULT_WORKERS_ON_A_LINK));
    }

    /** One CPU is left to the kernel. */
    List<Integer> countsOnAHostOfTheirOwn() {
        return countsUpTo(Math.clamp(quota - 1, 1, MOST_DEFAULT_WORKERS_ON_A_DEVICE));
    }

    /** Powers of two, and the most. */
    private static List<Integer> countsUpTo(int most) {
        return IntStream.rangeClosed(1, most)
                .filter(count -> Integer.bitCount(count) == 1 || count == most)
                .boxed()
                .toList();
    }

    Placement place(Link link, int workers) {
        int senders = switch (link) {
            case REPLAY -> 0;
            // One sender can feed several workers of a ring. The other links pair their queues.
            case RING -> Math.clamp(quota - workers, 1, workers);
            case AF_XDP, MEMIF, VXLAN -> workers;
        };
        List<Integer> senderCpus = new ArrayList<>();
        for (int sender = 0; sender < senders; sender++) {
            senderCpus.add(bestFirst.get((workers + sender) % bestFirst.size()));
        }
        return placement(workers, senderCpus, workers + senders);
    }

    /** Workers here, and senders on the generator's CPUs. A sender also checks what returns, so a worker gets two. */
    Placement placeAgainst(Cores generator, boolean oneHost, int workers) {
        if (!oneHost) {
            int senders = Math.clamp(generator.quota - 1, 1, Math.min(2 * workers, Stamp.MAX_SENDERS));
            return placement(workers, generator.bestFirst.subList(0, senders), workers);
        }
        List<Integer> taken = bestFirst.subList(0, workers);
        List<Integer> senders = generator.bestFirst.stream()
                .sorted(Comparator.comparing(taken::contains))
                .limit(workers)
                .toList();
        return placement(
                workers,
                senders,
                workers + (int) senders.stream().filter(bestFirst::contains).count());
    }

    private Placement placement(int workers, List<Integer> senders, int threadsHere) {
        return new Placement(
                bestFirst.subList(0, workers),
                senders,
                threadsHere > quota,
                threadsHere > wholeCores && wholeCores < bestFirst.size());
    }
}
