package io.bitcuts.bench.sweep;

import io.bitcuts.ports.host.CpuList;
import io.bitcuts.rules.InputException;
import io.bitcuts.text.Text;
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

/** Deals the CPUs out to workers and senders. Two hardware threads of one core are used only when cores run out. */
public final class Cores {
    /** These bound the default sweep to about a minute. A run on a link costs seconds of start-up; a replay does not. */
    private static final int MOST_DEFAULT_WORKERS_ON_A_LINK = 4;

    private static final int MOST_DEFAULT_WORKERS_ON_REPLAY = 16;

    /**
     * The CPUs of one run.
     *
     * @param shared whether there are more threads than CPUs
     * @param onSiblings whether there are more threads than whole cores
     */
    record Placement(List<Integer> workers, List<Integer> senders, boolean shared, boolean onSiblings) {}

    private final List<Integer> bestFirst;
    private final int wholeCores;
    private final int quota;

    /** The quota is how many CPUs' worth of time the process may use, which a container can set below their number. */
    Cores(List<Integer> cpus, Function<Integer, String> coreOf, int quota) {
        Map<String, Integer> threadsSeen = new HashMap<>();
        Map<Integer, Integer> rankInCore = new HashMap<>();
        // From the last CPU down, since the first ones tend to serve interrupts.
        cpus.reversed().forEach(cpu -> rankInCore.put(cpu, threadsSeen.merge(coreOf.apply(cpu), 1, Integer::sum)));
        this.bestFirst = cpus.reversed().stream()
                .sorted(Comparator.comparingInt(cpu -> rankInCore.getOrDefault(cpu, 0)))
                .toList();
        this.wholeCores = threadsSeen.size();
        this.quota = Math.min(quota, cpus.size());
    }

    public static Cores of(List<Integer> cpus) {
        return new Cores(cpus, Cores::siblings, Runtime.getRuntime().availableProcessors());
    }

    private static String siblings(int cpu) {
        try {
            return Files.readString(Path.of("/sys/devices/system/cpu/cpu" + cpu + "/topology/thread_siblings_list"));
        } catch (IOException unknown) {
            return "only " + cpu;
        }
    }

    public int count() {
        return quota;
    }

    public int checked(int workers) {
        if (workers < 1 || workers > bestFirst.size()) {
            throw new InputException("--workers " + workers + ": each worker needs a CPU, and there "
                    + (bestFirst.size() == 1 ? "is " : "are ") + Text.count(bestFirst.size(), "CPU") + " to use ("
                    + CpuList.format(bestFirst.stream().sorted().toList()) + "); choose from 1 to " + bestFirst.size());
        }
        return workers;
    }

    /** Powers of two, and the most that fit. On a link each worker leaves a CPU for a sender. */
    List<Integer> countsThatFit(Link link) {
        int most = link == Link.REPLAY
                ? Math.min(quota, MOST_DEFAULT_WORKERS_ON_REPLAY)
                : Math.clamp(quota / 2, 1, MOST_DEFAULT_WORKERS_ON_A_LINK);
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
        int threads = workers + senders;
        return new Placement(
                bestFirst.subList(0, workers),
                senderCpus,
                threads > quota,
                threads > wholeCores && wholeCores < bestFirst.size());
    }
}
