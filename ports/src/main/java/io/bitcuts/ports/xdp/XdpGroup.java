package io.bitcuts.ports.xdp;

import io.bitcuts.ports.device.DeviceGroup;
import io.bitcuts.ports.device.DevicePort;
import io.bitcuts.ports.host.Finding;
import io.bitcuts.ports.host.InterfaceGuard;
import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.ports.port.Handover;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.XdpLink;
import io.bitcuts.rules.InputException;
import io.bitcuts.shim.Affinity;
import io.bitcuts.shim.HostException;
import io.bitcuts.shim.ShimException;
import io.bitcuts.shim.ShimLibrary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Makes the sockets of a process's AF_XDP ports, at the start and whenever an interface has changed. */
final class XdpGroup {
    private final List<XdpSpec> specs;
    private final PortOptions options;
    private final DeviceGroup group;
    private final List<XdpDevice> devices;

    XdpGroup(List<XdpSpec> specs, PortOptions options) {
        this.specs = specs;
        this.options = options;
        this.group = new DeviceGroup(
                ShimLibrary.XDP, "bc_xdp_", ShimLibrary.XDP.pointer("bc_xdp_create"), options.workers(), true);
        this.devices = IntStream.range(0, specs.size())
                .mapToObj(index -> new XdpDevice(group, index, specs.get(index), this::reopen))
                .toList();
    }

    List<Port> open(Handover handover) {
        try {
            List<String> linked =
                    specs.stream().map(XdpSpec::name).filter(Nic::hasCarrier).toList();
            // A holder that shares no links must be gone before a program can be attached.
            if (handover.links().isEmpty()) {
                handover.release().run();
            }
            specs.forEach(spec -> add(spec, handover.links()));
            int owners = bind(devices, () -> {
                if (!handover.links().isEmpty()) {
                    // The first call of each shape takes tens of milliseconds, which the wire should not wait for.
                    group.ask("mode", 0);
                    // From here our programs count the frames, while the other process empties its rings.
                    devices.forEach(device -> group.call("attach", device.index()));
                    handover.release().run();
                }
            });
            linked.forEach(name -> DevicePort.awaitLink(() -> Nic.hasCarrier(name)));
            return devices.stream()
                    .map(device -> group.open(device.index(), owners, device))
                    .toList();
        } catch (RuntimeException failure) {
            group.close();
            throw failure instanceof ShimException refusal ? advised(refusal) : failure;
        }
    }

    private void add(XdpSpec spec, List<XdpLink> links) {
        links.stream()
                .filter(link -> link.interfaceName().equals(spec.name()))
                .findAny()
                .ifPresentOrElse(
                        link -> group.call(
                                "adopt_port", spec.name(), link.generic() ? XdpSpec.GENERIC : 0, link.descriptor()),
                        () -> group.call("add_port", spec.name(), spec.shimFlags()));
    }

    /** An interface that cannot be had is left out, so that it does not keep the others from working. */
    private void reopen(XdpDevice stale) {
        try {
            attach(stale);
            List<XdpDevice> attached = new ArrayList<>();
            for (XdpDevice device : devices) {
                if (device.equals(stale) || tryToAttach(device)) {
                    attached.add(device);
                }
            }
            group.whilePaused(() -> {
                group.call("stop");
                return bind(attached, () -> {});
            });
        } catch (ShimException refusal) {
            throw advised(refusal);
        }
    }

    private void attach(XdpDevice device) {
        XdpSpec spec = device.spec();
        // Another interface may have taken the name, and the host may be using that one.
        if (group.call("attached", device.index()) == 0) {
            InterfaceGuard.require(spec.spec(), spec.name(), options);
        }
        group.call("attach", device.index());
    }

    private boolean tryToAttach(XdpDevice device) {
        try {
            attach(device);
            return true;
        } catch (InputException | HostException toldAtItsOwnTurn) {
            return false;
        }
    }

    /**
     * Reads the interfaces only now, since attaching a program gives virtio_net more queues.
     *
     * @return how many workers have sockets
     */
    private int bind(List<XdpDevice> attached, Runnable beforeSockets) {
        Map<XdpDevice, Nic> nics = new LinkedHashMap<>();
        for (XdpDevice device : attached) {
            Nic.named(device.spec().name()).filter(Nic::up).ifPresent(nic -> nics.put(device, nic));
        }
        int askedSlots = specs.stream().mapToInt(XdpSpec::ringSlots).max().orElseThrow();
        XdpMemory memory = XdpMemory.plan(
                List.copyOf(nics.values()), options.workers(), askedSlots, KernelFiles.HOST.lockableBytes());
        Finding.require(specs.getLast().spec(), List.of(XdpChecks.lockedMemory(memory)));
        group.call("plan", memory.owners(), memory.slots(), memory.bufferBytes());
        nics.forEach((device, nic) -> group.call(
                "serve",
                device.index(),
                nic.receiveQueues(),
                nic.mtu(),
                device.spec().shimFlags()));
        beforeSockets.run();
        startWorkers(memory.owners());
        nics.forEach((device, nic) -> device.bound(nic, memory, options.workers()));
        return memory.owners();
    }

    /** Each worker's buffers are first touched from its own CPU, which puts them on that CPU's NUMA node. */
    private void startWorkers(int owners) {
        List<Integer> before = Affinity.ofCurrentThread();
        try {
            for (int worker = 0; worker < owners; worker++) {
                Affinity.pinCurrentThread(options.cpus().get(worker));
                group.call("start_worker", worker);
            }
        } finally {
            Affinity.restrictCurrentThread(before);
        }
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
