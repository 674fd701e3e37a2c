package io.bitcuts.ports.xdp;

import io.bitcuts.ports.device.DeviceGroup;
import io.bitcuts.ports.device.DevicePort;
import io.bitcuts.ports.device.ShimQueue;
import io.bitcuts.ports.host.Finding;
import io.bitcuts.ports.host.InterfaceGuard;
import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.shim.Affinity;
import io.bitcuts.shim.HostException;
import io.bitcuts.shim.ShimException;
import io.bitcuts.shim.ShimLibrary;
import io.bitcuts.shim.ShimReply;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Opens a process's AF_XDP ports. */
public final class XdpPorts {
    private final List<XdpSpec> specs;
    private final PortOptions options;
    private final XdpMemory memory;

    private XdpPorts(List<XdpSpec> specs, PortOptions options, XdpMemory memory) {
        this.specs = specs;
        this.options = options;
        this.memory = memory;
    }

    public static void check(PortSpec port, PortOptions options) {
        InterfaceGuard.require(port, XdpSpec.of(port).name(), options);
        Finding.require(port, XdpChecks.of(port, options.workers()));
    }

    public static List<Port> open(List<PortSpec> ports, PortOptions options) {
        List<XdpSpec> specs = ports.stream().map(XdpSpec::of).toList();
        Set<String> names = new HashSet<>();
        List<Nic> nics = new ArrayList<>();
        for (XdpSpec spec : specs) {
            if (!names.add(spec.name())) {
                throw spec.spec().error(spec.name() + " is given twice");
            }
            check(spec.spec(), options);
            nics.add(Nic.named(spec.name()).orElseThrow(() -> new HostException(spec.name() + " has just vanished")));
        }
        int askedSlots = specs.stream().mapToInt(XdpSpec::ringSlots).max().orElseThrow();
        XdpMemory memory = XdpMemory.plan(nics, options.workers(), askedSlots, KernelFiles.HOST.lockableBytes());
        Finding.require(ports.getLast(), List.of(XdpChecks.lockedMemory(memory)));
        ShimQueue.prepare(ShimLibrary.XDP);
        return new XdpPorts(specs, options, memory).open();
    }

    private List<Port> open() {
        DeviceGroup group = new DeviceGroup(
                ShimLibrary.XDP,
                "bc_xdp_",
                ShimLibrary.XDP.pointer("bc_xdp_create", memory.owners(), memory.slots(), memory.bufferBytes()),
                options.workers(),
                true);
        try {
            for (int port = 0; port < specs.size(); port++) {
                XdpSpec spec = specs.get(port);
                group.call("add_port", spec.name(), memory.nics().get(port).receiveQueues(), spec.shimFlags());
            }
            startWorkers(group);
            return IntStream.range(0, specs.size())
                    .mapToObj(port -> port(group, port))
                    .toList();
        } catch (RuntimeException failure) {
            group.close();
            throw failure instanceof ShimException refusal ? advised(refusal) : failure;
        }
    }

    /** Each worker's buffers are first touched from its own CPU, which puts them on that CPU's NUMA node. */
    private void startWorkers(DeviceGroup group) {
        List<Integer> before = Affinity.ofCurrentThread();
        try {
            for (int worker = 0; worker < memory.owners(); worker++) {
                Affinity.pinCurrentThread(options.cpus().get(worker));
                group.call("start_worker", worker);
            }
        } finally {
            Affinity.restrictCurrentThread(before);
        }
    }

    private Port port(DeviceGroup group, int index) {
        Nic nic = memory.nics().get(index);
        if (nic.carrier()) {
            DevicePort.awaitLink(() -> Nic.hasCarrier(nic.name()));
        }
        return group.open(
                index,
                memory.owners(),
                new XdpDevice(
                        nic,
                        describe(specs.get(index), nic, group.ask("mode", index).orElseThrow()),
                        Math.min(DevicePort.frameBytesAt(nic.mtu()), memory.longestFrameBytes())));
    }

    private String describe(XdpSpec spec, Nic nic, ShimReply mode) {
        int zeroCopy = mode.number("zeroCopyWorkers");
        List<String> parts = new ArrayList<>(List.of(
                mode.flag("native") ? "native XDP" : "generic XDP",
                zeroCopy == 0 ? "copy mode" : zeroCopy == memory.owners() ? "zero-copy" : "partly zero-copy",
                DevicePort.describeQueues(nic.receiveQueues(), memory.owners(), options.workers())));
        if (spec.busyPoll()) {
            parts.add("busy polling");
        }
        if (memory.slots() != XdpMemory.USUAL_SLOTS) {
            parts.add("rings of " + memory.slots());
        }
        if (nic.mtu() > XdpMemory.LARGEST_MTU) {
            parts.add("DROPS FRAMES over " + memory.longestFrameBytes() + " bytes (see doctor)");
        }
        if (nic.stripsVlanTags()) {
            parts.add("LOSES VLAN TAGS (see doctor)");
        }
        return "af-xdp:" + nic.name() + " (" + nic.driver() + ", " + String.join(", ", parts) + ")";
    }

    private HostException advised(ShimException refusal) {
        String names = specs.stream().map(XdpSpec::name).collect(Collectors.joining(" or "));
        String remedy = switch (refusal.errno()) {
            case ShimException.EPERM, ShimException.EACCES -> XdpChecks.GET_PRIVILEGES;
            case ShimException.ENOBUFS, ShimException.ENOMEM -> KernelFiles.LIFT_LOCKED_MEMORY;
            case ShimException.EBUSY -> XdpChecks.freeing(specs.size() == 1 ? names : "IFACE");
            case ShimException.EAFNOSUPPORT -> "use a kernel built with CONFIG_XDP_SOCKETS";
            default -> "use Linux 5.10 or newer, and try the options copy and generic on " + names;
        };
        return new HostException("af-xdp: " + refusal.getMessage() + "; to mend it: " + remedy, refusal);
    }
}
