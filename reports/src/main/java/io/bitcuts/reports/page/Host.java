package io.bitcuts.reports.page;

import io.bitcuts.reports.page.Page.Fact;
import io.bitcuts.shim.Affinity;
import io.bitcuts.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where and when results were measured.
 *
 * @param label names this host's results in a merged report
 * @param cpus how many CPUs the process was allowed
 * @param name the host's name, which like its role and ports only a sweep over cables records
 * @param role {@code device} or {@code generator}
 * @param ports a line about each port, with its driver and its NIC
 * @param emulated whether software stands in for the CPU or for a NIC; null in a report that is too old to say
 */
public record Host(
        @Nullable String label,
        String date,
        String cpu,
        int cpus,
        String jvm,
        String os,
        @Nullable String name,
        @Nullable String role,
        @Nullable List<String> ports,
        @Nullable Boolean emulated) {
    public static Host current() {
        return new Host(
                null,
                Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
                cpuModel().orElse(System.getProperty("os.arch")),
                Affinity.allowedCpus().size(),
                System.getProperty("java.vm.name") + " " + Runtime.version(),
                System.getProperty("os.name") + " " + System.getProperty("os.version"),
                null,
                null,
                null,
                emulatedCpu());
    }

    public Host named(String hostName) {
        return new Host(label, date, cpu, cpus, jvm, os, hostName, role, ports, emulated);
    }

    public Host withPorts(String newRole, List<String> lines, boolean emulatedNic) {
        return new Host(
                label, date, cpu, cpus, jvm, os, name, newRole, lines, emulatedNic || anyEmulated(List.of(this)));
    }

    public static boolean anyEmulated(List<Host> hosts) {
        return hosts.stream().anyMatch(host -> Boolean.TRUE.equals(host.emulated));
    }

    /** What an answer must add about these hosts, after a space, or nothing. */
    public static String caveat(List<Host> hosts) {
        return anyEmulated(hosts) ? " A NIC or a machine was emulated, so no rate here is that of real hardware." : "";
    }

    /** QEMU names its emulated CPU, unless told to pose as another. A PC of QEMU's without KVM's clock is emulated too. */
    private static boolean emulatedCpu() {
        String clocks = text("/sys/devices/system/clocksource/clocksource0/available_clocksource");
        return cpuModel().orElse("").contains("QEMU TCG")
                || (text("/sys/class/dmi/id/sys_vendor").equals("QEMU")
                        && clocks.contains("acpi_pm")
                        && !clocks.contains("kvm-clock"));
    }

    private static String text(String file) {
        try {
            return Files.readString(Path.of(file)).strip();
        } catch (IOException absent) {
            return "";
        }
    }

    private static Optional<String> cpuModel() {
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            return lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst();
        } catch (IOException unreadable) {
            return Optional.empty();
        }
    }

    /** The facts of one host, or a line for each of several. */
    public static Page.Facts facts(List<Host> hosts) {
        List<Fact> facts = new ArrayList<>();
        for (Host host : hosts) {
            String processor = host.cpu + ", " + Text.count(host.cpus, "CPU");
            if (host.role != null) {
                String end = Labels.join(host.label, host.role);
                facts.add(new Fact(
                        end,
                        String.join(
                                "; ",
                                host.name + (anyEmulated(List.of(host)) ? " (emulated)" : ""),
                                processor,
                                host.jvm,
                                host.os,
                                host.date)));
                Objects.requireNonNullElse(host.ports, List.<String>of())
                        .forEach(port -> facts.add(new Fact(end + " port", port)));
            } else if (host.label == null) {
                facts.add(new Fact("CPU", processor));
                facts.add(new Fact("JVM", host.jvm + " on " + host.os));
                facts.add(new Fact("Date", host.date));
            } else {
                facts.add(new Fact(host.label, String.join("; ", processor, host.jvm, host.os, host.date)));
            }
        }
        return new Page.Facts(facts);
    }
}
