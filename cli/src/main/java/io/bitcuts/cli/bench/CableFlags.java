package io.bitcuts.cli.bench;

import io.bitcuts.bench.sweep.Cabling;
import io.bitcuts.ports.port.PortSpec;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of a sweep over the user's own ports. */
final class CableFlags {
    @Option(
            names = "--device-port",
            paramLabel = "SPEC",
            description = "A port of the dataplane, as in af-xdp:eth1. Give one or two.")
    List<PortSpec> devicePorts = new ArrayList<>();

    @Option(
            names = "--generator-port",
            paramLabel = "SPEC",
            description = "The port of this host that is cabled to it.")
    List<PortSpec> generatorPorts = new ArrayList<>();

    @Option(
            names = "--remote",
            paramLabel = "COMMAND",
            description = "Runs bitcuts on the device's host, as in 'ssh dut sudo bitcuts' (default: this host).")
    @Nullable
    String remote;

    @Option(
            names = "--device-cores",
            paramLabel = "LIST",
            description = "The CPUs to use on the remote host (default: all).")
    @Nullable
    String deviceCores;

    @Option(
            names = "--device-flag",
            paramLabel = "FLAG",
            description = "A flag for each dataplane, as in --device-flag=--force.")
    List<String> dataplaneFlags = new ArrayList<>();

    @Option(
            names = "--generator-flag",
            paramLabel = "FLAG",
            description = "A flag for each generator, as in --generator-flag=--line-rate=25Gbps.")
    List<String> generatorFlags = new ArrayList<>();

    /** Null if no flag speaks of cables. */
    @Nullable
    Cabling cabling() {
        boolean given = !devicePorts.isEmpty() || !generatorPorts.isEmpty() || remote != null || deviceCores != null;
        return given ? new Cabling(devicePorts, generatorPorts, remote, deviceCores) : null;
    }
}
