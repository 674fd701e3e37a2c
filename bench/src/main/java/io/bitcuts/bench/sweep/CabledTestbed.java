package io.bitcuts.bench.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import io.bitcuts.bench.link.PrivateLink;
import io.bitcuts.bench.link.PrivateLink.End;
import io.bitcuts.bench.sweep.Cores.Placement;
import io.bitcuts.ports.host.CpuList;
import io.bitcuts.ports.port.PortOptions.Role;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.reports.page.Host;
import io.bitcuts.shim.HostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The user's own ports, with the dataplane on this host or another. */
final class CabledTestbed implements Testbed {
    /** An emulated machine needs minutes, and a device must be released before the next dataplane can have it. */
    private static final Patience PATIENCE = new Patience(Duration.ofMinutes(15), Duration.ofMinutes(1));

    private final Cabling cabling;
    private final HostSurvey generator;
    private final HostSurvey device;
    private final Cores generatorCores;
    private final Map<Role, List<String>> descriptions = new EnumMap<>(Role.class);

    private record Cables(End dataplane, End generator, String description) implements PrivateLink {
        @Override
        public void close() {}
    }

    CabledTestbed(Cabling cabling, Cores cores) {
        this.cabling = cabling;
        this.generatorCores = cores;
        this.generator = HostSurvey.of(Cabling.text(cabling.generatorPorts()), cores);
        this.device = cabling.remote() == null
                ? HostSurvey.of(Cabling.text(cabling.devicePorts()), cores)
                : surveyRemote(cabling.remote());
    }

    private HostSurvey surveyRemote(String remote) {
        try (Children children = new Children(() -> {}, PATIENCE.end())) {
            ChildProcess child = children.startRemote(
                    "--remote '" + remote + "'",
                    remote,
                    RemoteRequest.survey(Cabling.text(cabling.devicePorts()), cabling.deviceCores()));
            child.awaitEnd(PATIENCE.start());
            return child.result(HostSurvey.class);
        }
    }

    /** Runs {@code doctor} at both ends. Refuses what it refuses, and passes on its warnings about the ports. */
    void check(int mostWorkers, Consumer<String> warnings) {
        Placement placement = place(mostWorkers);
        List<String> failures = new ArrayList<>();
        try (Children children = new Children(() -> {}, PATIENCE.end())) {
            ChildProcess atDevice =
                    startAtDevice(children, "doctor on the device", doctor(cabling.devicePorts(), placement.workers()));
            ChildProcess atGenerator = children.start(
                    "doctor on the generator", List.of(), doctor(cabling.generatorPorts(), placement.senders()));
            readFindings(atDevice, "the device", failures::add, warnings);
            readFindings(atGenerator, "the generator", failures::add, warnings);
        }
        if (!failures.isEmpty()) {
            throw new HostException(String.join("\n", failures));
        }
    }

    private static List<String> doctor(List<PortSpec> ports, List<Integer> cpus) {
        List<String> arguments = new ArrayList<>(List.of("doctor", "--json", "--cores=" + CpuList.format(cpus)));
        arguments.addAll(Cabling.text(ports));
        return arguments;
    }

    private static void readFindings(
            ChildProcess doctor, String end, Consumer<String> failures, Consumer<String> warnings) {
        doctor.awaitEnd(PATIENCE.start());
        for (JsonNode check : doctor.result(JsonNode.class).path("checks")) {
            String remedy = check.path("remedy").asText();
            String line = "On " + end + ", " + check.path("subject").asText() + ": "
                    + check.path("detail").asText() + (remedy.isEmpty() ? "" : "; to mend it: " + remedy);
            switch (check.path("status").asText()) {
                case "failed" -> failures.accept(line);
                case "warning" -> warnings.accept(line);
                default -> {}
            }
        }
    }

    @Override
    public String port() {
        return cabling.devicePorts().getFirst().kind().toString();
    }

    @Override
    public List<Integer> workerCounts(List<Integer> given) {
        Cores cores = device.cores();
        if (!given.isEmpty()) {
            return cores.checked(given);
        }
        return oneHost() ? cores.countsThatFit(Link.AF_XDP) : cores.countsOnAHostOfTheirOwn();
    }

    /** A container or a namespace of this machine is reached like a remote host, but has the same CPUs. */
    private boolean oneHost() {
        return cabling.remote() == null
                || (!device.bootId().isEmpty() && device.bootId().equals(generator.bootId()));
    }

    @Override
    public Placement place(int workers) {
        return device.cores().placeAgainst(generatorCores, oneHost(), workers);
    }

    @Override
    public PrivateLink open(int workers) {
        String where = oneHost()
                ? "both ends on " + device.host().name()
                : "on " + device.host().name() + ", from " + generator.host().name();
        return new Cables(
                new End(List.of(), Cabling.text(cabling.devicePorts())),
                new End(List.of(), Cabling.text(cabling.generatorPorts())),
                cabling.devicePorts().stream().map(PortSpec::target).collect(Collectors.joining(" and ")) + ", "
                        + where);
    }

    @Override
    public ChildProcess startDataplane(Children children, End end, List<String> arguments) {
        return startAtDevice(children, "the dataplane", arguments);
    }

    private ChildProcess startAtDevice(Children children, String name, List<String> arguments) {
        return cabling.remote() == null
                ? children.start(name, List.of(), arguments)
                : children.startRemote(name, cabling.remote(), RemoteRequest.command(arguments));
    }

    @Override
    public Patience patience() {
        return PATIENCE;
    }

    @Override
    public void opened(Role end, List<String> ports) {
        descriptions.put(end, ports);
    }

    @Override
    public List<Host> hosts() {
        return List.of(
                device.as("device", descriptions.getOrDefault(Role.DATAPLANE, List.of())),
                generator.as("generator", descriptions.getOrDefault(Role.GENERATOR, List.of())));
    }
}
