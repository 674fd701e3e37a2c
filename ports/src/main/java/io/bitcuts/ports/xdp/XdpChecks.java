package io.bitcuts.ports.xdp;

import static io.bitcuts.ports.host.Finding.failed;
import static io.bitcuts.ports.host.Finding.ok;
import static io.bitcuts.ports.host.Finding.warning;

import io.bitcuts.ports.host.Finding;
import io.bitcuts.ports.host.InterfaceGuard;
import io.bitcuts.ports.host.KernelFiles;
import io.bitcuts.ports.host.KernelFiles.Capability;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.shim.ShimLibrary;
import io.bitcuts.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What an AF_XDP port needs of the host. No check changes anything. */
public final class XdpChecks {
    static final String GET_PRIVILEGES = "run the command with sudo, or as a service with"
            + " AmbientCapabilities=CAP_NET_ADMIN CAP_NET_RAW CAP_BPF CAP_IPC_LOCK";

    private static final KernelFiles FILES = KernelFiles.HOST;

    // Only attaching a program would tell for certain, and that restarts the link.
    private static final Set<String> ZERO_COPY_DRIVERS = Set.of("i40e", "ice", "igc", "ixgbe", "mlx5_core", "st_gmac");
    private static final Set<String> NATIVE_DRIVERS = Set.of(
            "bnxt_en",
            "ena",
            "gve",
            "hv_netvsc",
            "igb",
            "ixgbevf",
            "mlx4_en",
            "nfp",
            "qede",
            "sfc",
            "tun",
            "veth",
            "virtio_net");

    private XdpChecks() {}

    /** The checks that hold for any interface. */
    public static List<Finding> ofHost() {
        return List.of(Finding.of(ShimLibrary.XDP), privileges(), lockedMemoryLimit());
    }

    public static List<Finding> of(PortSpec port, int workers) {
        XdpSpec spec = XdpSpec.of(port);
        List<Finding> findings = new ArrayList<>(List.of(Finding.of(ShimLibrary.XDP), privileges()));
        if (findings.getFirst().fails()) {
            return findings;
        }
        Optional<Nic> found = Nic.named(spec.name());
        if (found.isEmpty()) {
            findings.add(failed("interface", "there is no interface " + spec.name(), "choose one from 'ip link'"));
            return findings;
        }
        Nic nic = found.get();
        findings.addAll(List.of(
                link(nic),
                InterfaceGuard.check(nic.name()),
                lockedMemory(XdpMemory.plan(List.of(nic), workers, spec.ringSlots(), FILES.lockableBytes())),
                driverMode(nic),
                queues(nic, workers),
                mtu(nic),
                offloads(nic)));
        if (nic.facts().flag("program")) {
            findings.add(warning("XDP program", "one is attached to " + nic.name() + " already", freeing(nic.name())));
        }
        if (spec.busyPoll()) {
            findings.add(busyPolling(nic));
        }
        return findings;
    }

    static String freeing(String name) {
        return "stop the program that uses it, or: sudo ip link set dev " + name + " xdp off";
    }

    private static Finding privileges() {
        List<String> missing = Stream.of(Capability.NET_ADMIN, Capability.NET_RAW, Capability.BPF)
                .filter(needed -> !FILES.has(needed) && !(needed == Capability.BPF && FILES.has(Capability.SYS_ADMIN)))
                .map(needed -> "CAP_" + needed)
                .toList();
        return missing.isEmpty()
                ? ok("privileges", "enough for AF_XDP")
                : failed("privileges", "this process lacks " + String.join(", ", missing), GET_PRIVILEGES);
    }

    private static Finding lockedMemoryLimit() {
        long limit = FILES.lockableBytes();
        return limit == Long.MAX_VALUE
                ? ok("locked memory", "no limit")
                : warning("locked memory", "limited to " + Units.formatBytes(limit), KernelFiles.LIFT_LOCKED_MEMORY);
    }

    static Finding lockedMemory(XdpMemory memory) {
        long limit = FILES.lockableBytes();
        String need = "rings of " + memory.slots() + " frames take " + Units.formatBytes(memory.bytes());
        String limited = need + " of locked memory, and the limit is " + Units.formatBytes(limit);
        if (memory.bytes() > limit) {
            return failed("locked memory", limited, KernelFiles.LIFT_LOCKED_MEMORY);
        }
        return limit != Long.MAX_VALUE && memory.slots() < XdpMemory.USUAL_SLOTS
                ? warning(
                        "locked memory",
                        limited + "; rings so small overflow in a short stall",
                        KernelFiles.LIFT_LOCKED_MEMORY)
                : ok("locked memory", need);
    }

    private static Finding link(Nic nic) {
        if (!nic.facts().flag("ethernet")) {
            return failed("interface", nic.name() + " is not an Ethernet interface", "choose another from 'ip link'");
        }
        if (!nic.facts().flag("up")) {
            return failed("interface", nic.name() + " is down", "sudo ip link set dev " + nic.name() + " up");
        }
        return nic.carrier()
                ? ok("interface", nic.name() + " is up")
                : warning("interface", nic.name() + " has no carrier", "check the cable and the other end");
    }

    private static Finding driverMode(Nic nic) {
        if (ZERO_COPY_DRIVERS.contains(nic.driver())) {
            return ok("driver mode", nic.driver() + " should give native XDP and zero-copy");
        }
        if (NATIVE_DRIVERS.contains(nic.driver())) {
            return ok("driver mode", nic.driver() + " should give native XDP, probably in copy mode");
        }
        return warning(
                "driver mode",
                "the driver '" + nic.driver() + "' may give only generic XDP, which is several times slower",
                "see which mode the port reports when it opens; use a dpdk port if it is too slow");
    }

    private static Finding queues(Nic nic, int workers) {
        String have = "receive queues: " + nic.receiveQueues() + ", workers: " + workers;
        String remedy = "sudo ethtool -L " + nic.name()
                + (nic.facts().flag("combined") ? " combined " + workers : " rx " + workers + " tx " + workers);
        if (nic.queuePairs() < workers) {
            return warning("queues", have + "; some workers would get no frames", remedy);
        }
        return nic.receiveQueues() > workers
                ? warning("queues", have + "; all are served, but one for each worker is faster", remedy)
                : ok("queues", have);
    }

    private static Finding mtu(Nic nic) {
        return nic.mtu() <= XdpMemory.LARGEST_MTU
                ? ok("MTU", String.valueOf(nic.mtu()))
                : warning(
                        "MTU",
                        nic.mtu() + " is above " + XdpMemory.LARGEST_MTU + ", so the longest frames are dropped",
                        "sudo ip link set dev " + nic.name() + " mtu 1500");
    }

    private static Finding offloads(Nic nic) {
        if (nic.stripsVlanTags() || nic.facts().flag("lro")) {
            return warning(
                    "offloads",
                    "the device strips VLAN tags or merges frames, so they would not pass unchanged",
                    "sudo ethtool -K " + nic.name() + " rxvlan off lro off gro off");
        }
        if (nic.virtual()) {
            return warning(
                    "offloads",
                    "a veth's peer, which cannot be checked from here, leaves checksums unfinished by default",
                    "where the peer is: sudo ethtool -K PEER tx off tso off gso off txvlan off");
        }
        return ok("offloads", "none that changes frames");
    }

    private static Finding busyPolling(Nic nic) {
        String folder = "sys/class/net/" + nic.name();
        if (FILES.number(folder + "/napi_defer_hard_irqs", 0) > 0
                && FILES.number(folder + "/gro_flush_timeout", 0) > 0) {
            return ok("busy polling", "interrupts are deferred");
        }
        return warning(
                "busy polling",
                "interrupts are not deferred, so they compete with the polling",
                "echo 2 | sudo tee /%1$s/napi_defer_hard_irqs; echo 200000 | sudo tee /%1$s/gro_flush_timeout"
                        .formatted(folder));
    }
}
