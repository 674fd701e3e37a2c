package io.bitcuts.bench.sweep;

import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.reports.page.Host;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a sweep needs to know of the host at one end of its cables.
 *
 * @param bootId the same for all namespaces and containers of one running kernel
 * @param nics the hardware behind each port
 */
record HostSurvey(Host host, String bootId, Cores cores, List<NicModel> nics) {
    static HostSurvey of(List<String> ports, Cores cores) {
        KernelFiles files = KernelFiles.HOST;
        return new HostSurvey(
                Host.current().named(files.text("proc/sys/kernel/hostname")),
                files.text("proc/sys/kernel/random/boot_id"),
                cores,
                ports.stream()
                        .map(port -> NicModel.of(PortSpec.parse(port), files))
                        .toList());
    }

    /** The host for a report. Ports that have been open are named by their descriptions, which have their drivers. */
    Host as(String role, List<String> descriptions) {
        List<String> ports = IntStream.range(0, nics.size())
                .mapToObj(index -> (descriptions.size() == nics.size()
                                ? descriptions.get(index)
                                : nics.get(index).port())
                        + ": " + nics.get(index).model())
                .toList();
        return host.withPorts(role, ports, nics.stream().anyMatch(NicModel::emulated));
    }
}
