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
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where and when results were measured.
 *
 * @param label names this host's results in a merged report
 * @param cpus how many CPUs the process was allowed
 */
public record Host(@Nullable String label, String date, String cpu, int cpus, String jvm, String os) {
    public static Host current() {
        return new Host(
                null,
                Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
                cpuModel().orElse(System.getProperty("os.arch")),
                Affinity.allowedCpus().size(),
                System.getProperty("java.vm.name") + " " + Runtime.version(),
                System.getProperty("os.name") + " " + System.getProperty("os.version"));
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
            if (host.label == null) {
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
