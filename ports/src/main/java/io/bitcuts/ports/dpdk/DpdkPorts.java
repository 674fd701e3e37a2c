package io.bitcuts.ports.dpdk;

import io.bitcuts.ports.device.DeviceGroup;
import io.bitcuts.ports.device.ShimQueue;
import io.bitcuts.ports.host.Finding;
import io.bitcuts.ports.host.InterfaceGuard;
import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.shim.HostException;
import io.bitcuts.shim.ShimException;
import io.bitcuts.shim.ShimLibrary;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Opens a process's DPDK ports. */
public final class DpdkPorts {
    private DpdkPorts() {}

    public static void check(PortSpec port, PortOptions options) {
        check(port, List.of(port), options);
    }

    private static void check(PortSpec port, List<PortSpec> all, PortOptions options) {
        DpdkSpec.of(port)
                .kernelInterfaces(KernelFiles.HOST)
                .forEach(name -> InterfaceGuard.require(port, name, options));
        Finding.require(port, DpdkChecks.HOST.of(port, all, options.cpus()));
    }

    public static List<Port> open(List<PortSpec> ports, PortOptions options) {
        List<DpdkSpec> specs = ports.stream().map(DpdkSpec::of).toList();
        Set<String> names = new HashSet<>();
        for (DpdkSpec spec : specs) {
            if (!names.add(spec.name())) {
                throw spec.spec().error("the device " + spec.name() + " is given twice");
            }
            check(spec.spec(), ports, options);
        }
        ShimQueue.prepare(ShimLibrary.DPDK);
        try {
            Eal.start(specs, options);
            return start(specs, options);
        } catch (ShimException refusal) {
            throw advised(specs, refusal);
        }
    }

    private static List<Port> start(List<DpdkSpec> specs, PortOptions options) {
        DeviceGroup group = new DeviceGroup(
                ShimLibrary.DPDK, "bc_dpdk_", ShimLibrary.DPDK.pointer("bc_dpdk_create"), options.workers(), false);
        try {
            specs.forEach(spec -> add(group, spec));
            int queues = group.call("start_ports", options.workers());
            return IntStream.range(0, specs.size())
                    .mapToObj(index -> port(group, index, specs.get(index), queues, options.workers()))
                    .toList();
        } catch (RuntimeException failure) {
            group.close();
            throw failure;
        }
    }

    private static void add(DeviceGroup group, DpdkSpec spec) {
        try {
            group.call("add_port", spec.name(), spec.device(), spec.mtu(), spec.ringSlots(), spec.noPause() ? 1 : 0);
        } catch (ShimException refusal) {
            throw new HostException(
                    "port " + spec.spec() + ": " + refusal.getMessage() + "; "
                            + DpdkAdvice.forDevice(String.valueOf(refusal.getMessage())),
                    refusal);
        }
    }

    private static Port port(DeviceGroup group, int index, DpdkSpec spec, int queues, int workers) {
        DpdkDevice device = new DpdkDevice(group, index, spec, queues, workers);
        device.awaitLink();
        return group.open(index, queues, device);
    }

    private static HostException advised(List<DpdkSpec> specs, ShimException refusal) {
        String advice = DpdkAdvice.forStart(specs, refusal.errno());
        String ports = specs.stream().map(spec -> spec.spec().toString()).collect(Collectors.joining(" and "));
        return new HostException("port " + ports + ": " + refusal.getMessage() + "; " + advice, refusal);
    }
}
