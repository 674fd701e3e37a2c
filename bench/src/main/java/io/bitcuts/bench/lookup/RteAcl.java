package io.bitcuts.bench.lookup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.shim.HostException;
import io.bitcuts.tables.table.CannotBuildException;
import io.bitcuts.tables.table.Table;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs DPDK's classifier, through its own {@code dpdk-test-acl}, on the rules and keys that we are timed on. */
public final class RteAcl implements AutoCloseable {
    private static final String PROGRAM = "dpdk-test-acl";
    private static final long HUGE_PAGES_NEEDED = 1024;
    private static final Pattern RATE = Pattern.compile("([0-9.]+) pkt/sec");
    private static final Pattern SIZE = Pattern.compile("^total: ([0-9]+) bytes");
    private static final Pattern ANSWER = Pattern.compile("_5tuple: .* ([0-9]+)$");
    /** Long enough for the program to parse what the pipe still holds. */
    private static final Duration DRAIN = Duration.ofMillis(30);

    private final Family family;
    private final List<String> rules;
    private final int keys;
    private final Path trace;
    private final String kernel;

    /** One run. The build is timed from the end of the rules to the program's word that it has built. */
    public record Run(double mpps, long tableBytes, double buildSeconds, String kernel) {}

    /**
     * Prepares the files.
     *
     * @param holdToAvx2 whether to use its AVX2 kernel even where the CPU has AVX-512
     * @throws CannotBuildException for boxes that it cannot express
     * @throws HostException if it is not installed
     */
    public RteAcl(Family family, List<Box> boxes, List<Key> keys, boolean holdToAvx2) {
        requireInstalled();
        this.family = family;
        this.rules = boxes.stream().map(RteAclText::rule).toList();
        this.keys = keys.size();
        String cpu = read("/proc/cpuinfo");
        this.kernel =
                cpu.contains(" avx512bw") && !holdToAvx2 ? "avx512x32" : cpu.contains(" avx2") ? "avx2" : "scalar";
        try {
            this.trace = Files.createTempFile("bitcuts-peer", ".trace");
            trace.toFile().deleteOnExit();
            Files.write(trace, keys.stream().map(RteAclText::header).toList());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public static void requireInstalled() {
        String path = Objects.requireNonNullElse(System.getenv("PATH"), "");
        if (Arrays.stream(path.split(":")).noneMatch(folder -> new File(folder, PROGRAM).canExecute())) {
            throw new HostException("--peer rte_acl needs " + PROGRAM + "; get it with: sudo apt-get install dpdk-dev");
        }
    }

    /** Whether it will run on huge pages. A fair comparison gives them to both sides or to neither. */
    public static boolean usesHugePages() {
        Matcher free = Pattern.compile("HugePages_Free: +([0-9]+)").matcher(read("/proc/meminfo"));
        return free.find()
                && Long.parseLong(free.group(1)) >= HUGE_PAGES_NEEDED
                && new File("/dev/hugepages").canWrite();
    }

    /** Builds, and then looks up about this many headers, in whole passes over the keys. */
    public Run run(long lookups) {
        Output output = execute(Math.max(1, lookups / keys), 0);
        return new Run(output.number(RATE) / 1e6, (long) output.number(SIZE), output.buildSeconds(), kernel);
    }

    /** Each key's first matching position, or {@link Table#NO_MATCH}. */
    public int[] answers() {
        return execute(1, 3).lines().stream()
                .map(ANSWER::matcher)
                .filter(Matcher::find)
                .mapToInt(answer -> Integer.parseUnsignedInt(answer.group(1)))
                .toArray();
    }

    private record Output(List<String> lines, double buildSeconds) {
        double number(Pattern pattern) {
            return lines.stream()
                    .map(pattern::matcher)
                    .filter(Matcher::find)
                    .mapToDouble(found -> Double.parseDouble(found.group(1)))
                    .findFirst()
                    .orElseThrow(() -> new HostException(PROGRAM + " printed no line like " + pattern));
        }
    }

    private Output execute(long passes, int verbosity) {
        try {
            Process process = new ProcessBuilder(command(passes, verbosity))
                    .redirectErrorStream(true)
                    .start();
            Thread stopper = new Thread(process::destroyForcibly);
            Runtime.getRuntime().addShutdownHook(stopper);
            try (BufferedReader reader = process.inputReader(UTF_8)) {
                return collect(process, reader, feedRules(process));
            } finally {
                process.destroyForcibly();
                Runtime.getRuntime().removeShutdownHook(stopper);
            }
        } catch (IOException failure) {
            throw new HostException("cannot run " + PROGRAM + ": " + failure.getMessage(), failure);
        }
    }

    /** The rules go through a pipe, because its end marks the start of the build. Returns that time. */
    private long feedRules(Process process) {
        try (Writer input = process.outputWriter(UTF_8)) {
            for (String rule : rules) {
                input.append(rule).append('\n');
            }
            // Comments that overfill the pipe: once they are in, every rule has been read.
            input.append(("#".repeat(127) + "\n").repeat(1024)).flush();
            LockSupport.parkNanos(DRAIN.toNanos());
        } catch (IOException ended) {
            // Its own last words, which follow, say why.
        }
        return System.nanoTime();
    }

    private static Output collect(Process process, BufferedReader reader, long fedNs) throws IOException {
        List<String> lines = new ArrayList<>();
        double buildSeconds = 0;
        for (String line = reader.readLine(); line != null; line = reader.readLine()) {
            if (line.startsWith("rte_acl_build(")) {
                buildSeconds = (System.nanoTime() - fedNs) / 1e9;
            }
            lines.add(line);
        }
        if (process.onExit().join().exitValue() != 0) {
            throw new CannotBuildException(PROGRAM + " failed: "
                    + (lines.isEmpty() ? "no output" : lines.getLast().strip()));
        }
        return new Output(lines, buildSeconds);
    }

    private List<String> command(long passes, int verbosity) {
        List<String> command = new ArrayList<>(List.of("stdbuf", "-oL", PROGRAM));
        command.addAll(usesHugePages() ? List.of("--in-memory") : List.of("--no-huge", "-m", "8192", "--no-shconf"));
        command.addAll(List.of(
                "--no-pci",
                "--no-telemetry",
                "--lcores=0@" + LookupTimer.cpu(),
                "--force-max-simd-bitwidth=512",
                "--log-level=lib.acl:debug",
                "--",
                "--rulesf=/dev/stdin",
                "--rulenum=" + (rules.size() + 1),
                "--tracef=" + trace,
                "--tracenum=" + keys,
                "--tracestep=64",
                "--bldcat=1",
                "--runcat=1",
                "--iter=" + passes,
                "--verbose=" + verbosity,
                "--alg=" + kernel));
        if (family == Family.IPV6) {
            command.add("--ipv6");
        }
        return command;
    }

    private static String read(String file) {
        try {
            return Files.readString(Path.of(file));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public void close() {
        trace.toFile().delete();
    }
}
