package io.bitcuts.cli.doctor;

import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.dataplane.http.TransportCheck;
import io.bitcuts.ports.dpdk.DpdkChecks;
import io.bitcuts.ports.host.CpuList;
import io.bitcuts.ports.host.Finding;
import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.ports.vxlan.VxlanChecks;
import io.bitcuts.ports.xdp.XdpChecks;
import io.bitcuts.shim.Affinity;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "doctor",
        description = {
            "Says what this host lacks, and the command that supplies it. It changes nothing.",
            "The exit status is 3 if a port that you name could not open."
        },
        footer = "  bitcuts doctor af-xdp:eth1 --cores 2-3")
public final class DoctorCommand extends BaseCommand {
    @Parameters(paramLabel = "PORT-SPEC", description = "Ports to check. Without any, each kind is checked in general.")
    List<String> ports = new ArrayList<>();

    @Option(names = "--cores", paramLabel = "LIST", description = "The CPUs that the workers will use (default: one).")
    String cores = "";

    @Option(names = "--json", description = "Print one JSON object.")
    boolean json;

    record Check(String subject, String check, String status, String detail, String remedy) {}

    record Diagnosis(boolean ok, List<Check> checks) {}

    @Override
    public Integer call() {
        Map<String, List<Finding>> findings = examine();
        boolean ok = findings.values().stream().flatMap(List::stream).noneMatch(Finding::fails);
        if (json) {
            List<Check> checks = new ArrayList<>();
            findings.forEach((subject, found) -> found.forEach(finding -> checks.add(
                    new Check(subject, finding.check(), status(finding), finding.detail(), finding.remedy()))));
            out().println(Json.pretty(new Diagnosis(ok, checks)));
        } else {
            findings.forEach(this::print);
        }
        return ok ? ExitStatus.DONE : ExitStatus.HOST_LACKS;
    }

    private Map<String, List<Finding>> examine() {
        List<Integer> cpus = cores.isEmpty() ? CpuList.defaultForDataplane() : CpuList.parse(cores);
        Map<String, List<Finding>> findings = new LinkedHashMap<>();
        findings.put("host", new CpuChecks(KernelFiles.HOST).all(Affinity.allowedCpus()));
        if (ports.isEmpty()) {
            findings.put("af-xdp", softened(XdpChecks.ofHost()));
            findings.put("dpdk", softened(DpdkChecks.HOST.ofHost()));
            findings.put("vxlan", softened(VxlanChecks.ofHost()));
            findings.put("control", List.of(TransportCheck.ofHost()));
        }
        List<PortSpec> all = ports.stream().map(PortSpec::parse).distinct().toList();
        ports.forEach(port -> findings.put(port, examine(PortSpec.parse(port), all, cpus)));
        return findings;
    }

    private static List<Finding> examine(PortSpec port, List<PortSpec> all, List<Integer> cpus) {
        List<PortSpec> ofKind =
                all.stream().filter(other -> other.kind() == port.kind()).toList();
        return switch (port.kind()) {
            case AF_XDP -> XdpChecks.of(port, ofKind, cpus.size());
            case DPDK -> DpdkChecks.HOST.of(port, ofKind, cpus);
            case VXLAN -> VxlanChecks.of(port);
            case RING, REPLAY, PCAP -> List.of(Finding.ok("privileges", "this kind of port needs only its files"));
        };
    }

    private static List<Finding> softened(List<Finding> findings) {
        return findings.stream().map(Finding::softened).toList();
    }

    private void print(String subject, List<Finding> findings) {
        out().println(subject);
        for (Finding finding : findings) {
            out().printf("  %-8s %-15s %s%n", status(finding), finding.check(), finding.detail());
            if (!finding.remedy().isEmpty()) {
                out().printf("  %-8s %-15s %s%n", "", "to mend it:", finding.remedy());
            }
        }
    }

    private static String status(Finding finding) {
        return finding.status().name().toLowerCase(Locale.ROOT);
    }
}
