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
import java.util.stream.Stream;

/** What an AF_XDP port needs of the host. No check changes anything. */
public final class XdpChecks {
    static final String GET_PRIVILEGES = "run the command with sudo, or as a service with"
            + " AmbientCapabilities=CAP_NET_ADMIN CAP_NET_RAW CAP_BPF CAP_IPC_LOCK";

    private static final KernelFiles FILES = KernelFiles.HOST;

    private XdpChecks() {}

    /** The checks that hold for any interface. */
    public static List<Finding> ofHost() {
        return List.of(Finding.of(ShimLibrary.XDP), privileges(), lockedMemoryLimit());
    }

    public static List<Finding> of(PortSpec port, int workers) {
        return of(port, List.of(port), workers);
    }

    /** @param all the process's AF_XDP ports, which share one limit on locked memory */
    public static List<Finding> of(PortSpec port, List<PortSpec> all, int workers) {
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
        DriverChecks driver = new DriverChecks(nic, FILES);
        findings.addAll(List.of(link(nic), InterfaceGuard.check(nic.name()), lockedMemory(memoryOf(all, workers))));
        findings.addAll(driver.all(workers));
        if (nic.facts().flag("program")) {
            findings.add(warning("XDP program", "one is attached to " + nic.name() + " already", freeing(nic.name())));
        }
        if (spec.busyPoll()) {
            findings.add(driver.busyPolling());
        }
        return findings;
    }

    private static XdpMemory memoryOf(List<PortSpec> ports, int workers) {
        List<XdpSpec> specs = ports.stream().map(XdpSpec::of).toList();
        List<Nic> nics =
                specs.stream().flatMap(spec -> Nic.named(spec.name()).stream()).toList();
        int askedSlots = specs.stream().mapToInt(XdpSpec::ringSlots).max().orElseThrow();
        return XdpMemory.plan(nics, workers, askedSlots, FILES.lockableBytes());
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
        String need = "rings of " + memory.slots() + " frames"
                + (memory.nics().size() > 1 ? " on " + memory.nics().size() + " ports" : "") + " take "
                + Units.formatBytes(memory.bytes());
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
}
