package io.bitcuts.bench.soak;

import io.bitcuts.bench.run.Launcher;
import io.bitcuts.dataplane.control.ControlClient;
import io.bitcuts.ports.Ports;
import io.bitcuts.ports.host.CpuList;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.RuleSet;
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
import java.util.concurrent.TimeUnit;
import org.agrona.IoUtil;

/** Starts a dataplane on a ring, puts it through a {@link Soak}, and stops it. */
public final class SoakRig {

    private static final int SYNTHETIC_RULES = 10_000;
    private static final long STOP_SECONDS = 20;

    /** This process stands for other hosts, so it takes only CPU time that the dataplane leaves. */
    private static final Scheduling GUEST = new Scheduling(Scheduling.Policy.IDLE, 0, Duration.ZERO);

    private SoakRig() {}

    /** {@code err} gets a line after each phase, and the dataplane's warnings. */
    public static SoakResult run(SoakPlan plan, PrintWriter err) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("bitcuts-soak");
        Path file = plan.rules() != null
                ? plan.rules()
                : Files.writeString(
                        folder.resolve("rules"), Synth.text(Synth.Kind.ACL, Family.IPV4, SYNTHETIC_RULES, 1));
        // A ring's pages must not be written back to a disk.
        PortSpec ring = PortSpec.parse("ring:/dev/shm/" + folder.getFileName());
        Runtime.getRuntime().addShutdownHook(new Thread(() -> IoUtil.delete(folder.toFile(), true)));
        RuleSet rules = RuleFiles.read(file, ReadOptions.DEFAULTS);
        List<Key> keys = SoakKeys.inside(rules, plan.stateful());
        RuleModel model = new RuleModel(rules, keys);
        Path socket = folder.resolve("control");
        Path pauseLog = folder.resolve("pauses");
        Process dataplane = startDataplane(file, plan.stateful(), ring, socket, pauseLog, err);
        giveWay();
        PortOptions options =
                new PortOptions(PortOptions.Role.GENERATOR, CpuList.defaultForGenerator(), false, List.of());
        try (Ports ports = Ports.open(List.of(ring), options)) {
            ControlClient client = new ControlClient(socket, Duration.ofMinutes(1));
            Changer changer = new Changer(client, file, keys, model);
            return new Soak(
                            plan,
                            client,
                            changer,
                            ports.all().getFirst().queue(0),
                            keys,
                            new JvmProbe(dataplane.pid(), pauseLog),
                            err)
                    .run();
        } finally {
            dataplane.getOutputStream().close();
            if (!dataplane.waitFor(STOP_SECONDS, TimeUnit.SECONDS)) {
                dataplane.destroyForcibly();
            }
        }
    }

    /** On a busy host that would leave this process next to no time, so tests turn it off with a system property. */
    private static void giveWay() {
        if (!Boolean.getBoolean("bitcuts.soakOnBusyHost")) {
            List<Integer> all = Affinity.allowedCpus();
            Affinity.moveThreads(all, all.subList(0, Math.max(1, all.size() - 1)));
            NativeThread.all().forEach(thread -> GUEST.applyTo(thread.id()));
        }
    }

    private static Process startDataplane(
            Path rules, boolean stateful, PortSpec ring, Path socket, Path pauseLog, PrintWriter err)
            throws IOException {
        ProcessBuilder builder = Launcher.bitcuts(List.of(
                        "dataplane",
                        "--rules=" + rules,
                        "--port=" + ring,
                        "--control=" + socket,
                        "--state-dir=" + socket.resolveSibling("state"),
                        "--exit-on-eof"))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        if (stateful) {
            builder.command().add("--stateful");
        }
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
