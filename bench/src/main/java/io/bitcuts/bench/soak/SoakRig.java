package io.bitcuts.bench.soak;

import io.bitcuts.bench.run.Launcher;
import io.bitcuts.dataplane.control.ControlClient;
import io.bitcuts.ports.Ports;
import io.bitcuts.ports.host.CpuList;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.synth.Synth;
import io.bitcuts.shim.Affinity;
import io.bitcuts.shim.HostException;
import io.bitcuts.shim.NativeThread;
import io.bitcuts.shim.Scheduling;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.agrona.IoUtil;
import org.jspecify.annotations.Nullable;

/** Starts a dataplane on a ring, puts it through a {@link Soak}, and stops it. */
public final class SoakRig {
    private static final int KEYS = 1 << 14;
    private static final int SYNTHETIC_RULES = 10_000;
    private static final long STOP_SECONDS = 20;

    /** This process stands for other hosts, so it takes only CPU time that the dataplane leaves. */
    private static final Scheduling GUEST = new Scheduling(Scheduling.Policy.IDLE, 0, Duration.ZERO);

    private SoakRig() {}

    /** Without a rule file it makes up rules. {@code err} gets the dataplane's warnings. */
    public static SoakResult run(@Nullable Path given, Duration duration, Duration reloadInterval, PrintWriter err)
            throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("bitcuts-soak");
        Path file = given != null
                ? given
                : Files.writeString(
                        folder.resolve("rules"), Synth.text(Synth.Kind.ACL, Family.IPV4, SYNTHETIC_RULES, 1));
        // A ring's pages must not be written back to a disk.
        PortSpec ring = PortSpec.parse("ring:/dev/shm/" + folder.getFileName());
        Runtime.getRuntime().addShutdownHook(new Thread(() -> IoUtil.delete(folder.toFile(), true)));
        RuleSet rules = RuleFiles.read(file, ReadOptions.DEFAULTS);
        List<Key> keys = keysInside(rules);
        RuleModel model = new RuleModel(rules, keys);
        Path socket = folder.resolve("control");
        Path pauseLog = folder.resolve("pauses");
        Process dataplane = startDataplane(file, ring, socket, pauseLog, err);
        List<Integer> all = Affinity.allowedCpus();
        List<Integer> spare = all.subList(0, Math.max(1, all.size() - 1));
        Affinity.moveThreads(all, spare);
        NativeThread.all().forEach(thread -> GUEST.applyTo(thread.id()));
        PortOptions options =
                new PortOptions(PortOptions.Role.GENERATOR, CpuList.defaultForGenerator(), false, List.of());
        try (Ports ports = Ports.open(List.of(ring), options)) {
            ControlClient client = new ControlClient(socket, Duration.ofMinutes(1));
            Changer changer = new Changer(client, file, keys, model);
            return new Soak(
                            client,
                            changer,
                            ports.all().getFirst().queue(0),
                            keys,
                            new JvmProbe(dataplane.pid(), pauseLog))
                    .run(duration, reloadInterval);
        } finally {
            dataplane.getOutputStream().close();
            if (!dataplane.waitFor(STOP_SECONDS, TimeUnit.SECONDS)) {
                dataplane.destroyForcibly();
            }
        }
    }

    /** Keys that a real frame can have, each drawn inside a rule. */
    private static List<Key> keysInside(RuleSet rules) {
        if (rules.conditions().findAny().isPresent()) {
            throw new InputException(
                    rules.name() + ": the soak needs rules that test only addresses, ports, protocols and flags");
        }
        List<Box> boxes = rules.boxes(Space.IPV4);
        if (boxes.isEmpty()) {
            throw new InputException(rules.name() + ": the soak needs IPv4 rules");
        }
        SplittableRandom random = new SplittableRandom(1);
        Family family = Family.IPV4;
        return Stream.generate(
                        () -> Region.of(boxes.get(random.nextInt(boxes.size()))).sample(random))
                .map(key -> key.withField(family.detailField(), 0))
                .map(key -> Transport.hasPorts(Transport.protocol(key.transport()))
                        ? key
                        : key.withField(family.sourcePortField(), 0).withField(family.destinationPortField(), 0))
                .limit(KEYS)
                .toList();
    }

    private static Process startDataplane(Path rules, PortSpec ring, Path socket, Path pauseLog, PrintWriter err)
            throws IOException {
        ProcessBuilder builder = Launcher.bitcuts(List.of(
                        "dataplane",
                        "--rules=" + rules,
                        "--port=" + ring,
                        "--control=" + socket,
                        "--state-dir=" + socket.resolveSibling("state"),
                        "--exit-on-eof"))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        builder.environment().merge("BITCUTS_JAVA_OPTS", JvmProbe.logFlag(pauseLog), (own, log) -> own + " " + log);
        Process process = builder.start();
        BufferedReader log = process.errorReader();
        StringBuilder said = new StringBuilder();
        for (String line = log.readLine(); line != null; line = log.readLine()) {
            if (line.startsWith("ready")) {
                Thread.ofPlatform()
                        .daemon()
                        .start(() -> log.lines()
                                .filter(later -> !later.startsWith("bitcuts: loaded"))
                                .forEach(err::println));
                return process;
            }
            said.append('\n').append(line);
        }
        throw new HostException("the dataplane did not start:" + said);
    }
}
