package io.bitcuts.ports.dpdk;

import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.rules.InputException;
import io.bitcuts.shim.Affinity;
import io.bitcuts.shim.ShimException;
import io.bitcuts.shim.ShimLibrary;
import java.util.ArrayList;
import java.util.List;

/** DPDK's environment, which starts once in a process and stays. */
final class Eal {
    private static final String CORE_OPTIONS = "-[clsS].*|--(lcores|main-lcore|master-lcore)(=.*)?";
    /** These would make the EAL end or fork the process. */
    private static final String UNUSABLE_OPTIONS = "-h|--help|--proc-type(=.*)?";

    private static final String MEMORY_OPTIONS =
            "--(no-huge|in-memory|huge-dir|huge-unlink|legacy-mem|socket-mem|numa-mem)(=.*)?";

    private static boolean started;

    private Eal() {}

    /** 0 if the shim does not load. */
    static int releaseYear() {
        return ShimLibrary.DPDK.lack().isPresent() ? 0 : ShimLibrary.DPDK.call("bc_dpdk_release_year");
    }

    static synchronized void start(List<DpdkSpec> specs, PortOptions options) {
        if (started) {
            return;
        }
        String arguments = String.join("\n", arguments(specs, options, KernelFiles.HOST));
        // The EAL pins its caller, and a thread that the caller started later would inherit that.
        List<Integer> before = Affinity.ofCurrentThread();
        try {
            ShimLibrary.DPDK.call("bc_dpdk_start", arguments, has(options, "--log-level.*") ? 1 : 0);
            started = true;
        } catch (ShimException refusal) {
            if (refusal.errno() == ShimException.EINVAL
                    && !options.ealArguments().isEmpty()) {
                throw new InputException("EAL arguments " + options.ealArguments() + ": " + refusal.getMessage());
            }
            throw refusal;
        } finally {
            Affinity.restrictCurrentThread(before);
        }
    }

    static List<String> arguments(List<DpdkSpec> specs, PortOptions options, KernelFiles files) {
        if (has(options, CORE_OPTIONS + "|" + UNUSABLE_OPTIONS + "|(?s).*\\p{Cntrl}.*")) {
            throw new InputException("EAL arguments " + options.ealArguments()
                    + ": they cannot choose cores (use --cores) or the process type, nor ask for help");
        }
        // With one lcore the EAL starts no polling threads, and keeps its own threads off that CPU.
        List<String> words = new ArrayList<>(
                List.of("bitcuts", "--lcores=0@" + options.cpus().getFirst(), "--no-telemetry"));
        words.addAll(memoryArguments(specs, options, files));
        // A PCI device is named now because it decides the address mode. Without this list DPDK would probe them all.
        List<DpdkSpec> pci = specs.stream().filter(DpdkSpec::pci).toList();
        pci.forEach(spec -> words.addAll(List.of("-a", spec.device())));
        if (pci.isEmpty() && !has(options, "--no-pci")) {
            words.add("--no-pci");
        }
        words.addAll(options.ealArguments());
        return words;
    }

    /** Either way DPDK leaves no files, so any number of processes can run side by side. */
    private static List<String> memoryArguments(List<DpdkSpec> specs, PortOptions options, KernelFiles files) {
        long neededBytes = DpdkMemory.neededBytes(specs, options.workers());
        boolean chosen = has(options, MEMORY_OPTIONS);
        if (chosen ? !has(options, "--no-huge") : DpdkMemory.freeHugeBytes(files) >= neededBytes) {
            return List.of(chosen ? "--no-shconf" : "--in-memory");
        }
        List<String> words = new ArrayList<>(List.of("--no-shconf"));
        if (!chosen) {
            words.add("--no-huge");
        }
        if (!has(options, "-m.*")) {
            words.addAll(List.of("-m", String.valueOf(Math.ceilDiv(neededBytes, DpdkMemory.MEBIBYTE))));
        }
        return words;
    }

    private static boolean has(PortOptions options, String pattern) {
        return options.ealArguments().stream().anyMatch(word -> word.matches(pattern));
    }
}
