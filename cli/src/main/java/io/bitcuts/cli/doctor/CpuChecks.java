package io.bitcuts.cli.doctor;

import static io.bitcuts.ports.host.Finding.ok;
import static io.bitcuts.ports.host.Finding.warning;

import io.bitcuts.ports.host.Finding;
import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.tables.key.Pext;
import java.util.List;

/** What decides the lookup's speed on this host, whatever the port. */
record CpuChecks(KernelFiles files) {
    private static final String HUGE_PAGE_MODE = "sys/kernel/mm/transparent_hugepage/enabled";

    List<Finding> all(List<Integer> allowedCpus) {
        return List.of(features(), cores(allowedCpus), hugePages());
    }

    private String cpuInfo(String label) {
        return files.labelled("proc/cpuinfo", label).orElse("").replaceFirst("^:\\s*", "");
    }

    private Finding features() {
        List<String> flags = List.of(cpuInfo("flags").split(" ", -1));
        if (!flags.containsAll(List.of("avx2", "bmi2"))) {
            return warning(
                    "CPU features",
                    "no AVX2 with BMI2, so lookups are several times slower",
                    "in a virtual machine, pass the host's CPU through, as with QEMU's -cpu host");
        }
        if (!Pext.isFast(files.text("proc/cpuinfo").lines().toList())) {
            return warning("CPU features", "PEXT is slow on AMD before Zen 3, so lookups use a table in its place", "");
        }
        return ok("CPU features", (flags.contains("avx512f") ? "AVX-512" : "AVX2") + " and BMI2");
    }

    private Finding cores(List<Integer> allowedCpus) {
        String governor =
                files.text("sys/devices/system/cpu/cpu" + allowedCpus.getLast() + "/cpufreq/scaling_governor");
        if (allowedCpus.size() == 1) {
            return warning("cores", "only one, which a worker shares with everything else", "allow the process more");
        }
        return governor.isEmpty() || governor.equals("performance")
                ? ok("cores", allowedCpus.size() + " allowed")
                : warning(
                        "cores",
                        "the governor '" + governor + "' varies their speed",
                        "sudo cpupower frequency-set -g performance");
    }

    private Finding hugePages() {
        return files.text(HUGE_PAGE_MODE).matches(".*\\[(always|madvise)].*")
                ? ok("table pages", "transparent huge pages are allowed")
                : warning(
                        "table pages",
                        "transparent huge pages are off, so large tables are slower",
                        "echo madvise | sudo tee /" + HUGE_PAGE_MODE);
    }
}
