package io.bitcuts.bench.sweep;

import io.bitcuts.ports.port.PortKind;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.rules.InputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Ports that the user has cabled together.
 *
 * @param remote the shell command that runs {@code bitcuts} on the device's host, or null if that is this host
 * @param deviceCores the CPUs that workers may take there, or null for all
 */
public record Cabling(
        List<PortSpec> devicePorts,
        List<PortSpec> generatorPorts,
        @Nullable String remote,
        @Nullable String deviceCores) {
    public Cabling {
        check("--device-port", devicePorts);
        check("--generator-port", generatorPorts);
        if (remote != null && remote.isBlank()) {
            throw new InputException("--remote needs a command, as in --remote 'ssh dut sudo bitcuts'");
        }
        if (remote == null && deviceCores != null) {
            throw new InputException("--device-cores needs --remote; on one host, --cores serves both ends");
        }
    }

    private static void check(String flag, List<PortSpec> ports) {
        if (ports.isEmpty() || ports.size() > 2) {
            throw new InputException("a sweep over cables needs one or two of " + flag + ", not " + ports.size());
        }
        for (PortSpec port : ports) {
            if (port.kind() == PortKind.REPLAY || port.kind() == PortKind.PCAP) {
                throw port.error("it has no far end, so it cannot be a " + flag);
            }
        }
    }

    static List<String> text(List<PortSpec> ports) {
        return ports.stream().map(PortSpec::toString).toList();
    }
}
