package io.bitcuts.cli.doctor;

import io.bitcuts.dataplane.http.TransportCheck;
import io.bitcuts.ports.dpdk.DpdkChecks;
import io.bitcuts.ports.host.Finding;
import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.ports.vxlan.VxlanChecks;
import io.bitcuts.ports.xdp.XdpChecks;
import io.bitcuts.shim.Affinity;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What {@code doctor} found on this host, and what {@code --json} prints. */
record Diagnosis(boolean ok, List<Check> checks) {
    record Check(String subject, String check, String status, String detail, String remedy) {}

    /** Without ports, each kind is checked in general, and nothing fails. */
    static Diagnosis of(List<String> ports, List<Integer> cpus) {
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

        List<Check> checks = new ArrayList<>();
        findings.forEach((subject, found) -> found.forEach(finding -> checks.add(new Check(
                subject,
                finding.check(),
                finding.status().name().toLowerCase(Locale.ROOT),
                finding.detail(),
                finding.remedy()))));
        return new Diagnosis(findings.values().stream().flatMap(List::stream).noneMatch(Finding::fails), checks);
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

    String text() {
        List<String> lines = new ArrayList<>();
        String subject = null;
        for (Check check : checks) {
            if (!check.subject().equals(subject)) {
                subject = check.subject();
                lines.add(subject);
            }
            lines.add(row(check.status(), check.check(), check.detail()));
            if (!check.remedy().isEmpty()) {
                lines.add(row("", "to mend it:", check.remedy()));
            }
        }
        return String.join("\n", lines);
    }

    private static String row(String status, String check, String detail) {
        return "  %-8s %-15s %s".formatted(status, check, detail);
    }
}
