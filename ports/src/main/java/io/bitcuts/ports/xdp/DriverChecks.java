package io.bitcuts.ports.xdp;

import static io.bitcuts.ports.host.Finding.ok;
import static io.bitcuts.ports.host.Finding.warning;

import io.bitcuts.ports.host.DdpPackage;
import io.bitcuts.ports.host.Finding;
import io.bitcuts.ports.host.KernelFiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** How well an interface's driver and its settings suit AF_XDP. None of these keeps a port from opening. */
record DriverChecks(Nic nic, KernelFiles files) {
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

    /** With a program attached, these take only frames that fit one buffer of 3 KiB. */
    private static final Set<String> SMALL_BUFFER_DRIVERS = Set.of("i40e", "ice", "igb", "ixgbe");

    private static final int SMALL_BUFFER_MTU = 3046;
    /** These tie the negotiation of pause frames to that of the link, and refuse to switch it off alone. */
    private static final Set<String> TIED_PAUSE_DRIVERS = Set.of("i40e", "ice");

    List<Finding> all(int workers) {
        List<Finding> findings = new ArrayList<>(List.of(mode(), queues(workers), mtu(), offloads(), pauseFrames()));
        if (nic.driver().equals("ice")) {
            DdpPackage.lack(files).map(Finding::softened).ifPresent(findings::add);
        }
        return findings;
    }

    private Finding mode() {
        if (nic.driver().equals("mlx5_core")
                && files.text("proc/sys/kernel/osrelease").matches("([0-5]|6\\.0)\\..*")) {
            return warning(
                    "driver mode",
                    "before Linux 6.1 mlx5 has zero-copy only on extra queues outside RSS, so the port will copy",
                    "use Linux 6.1 or newer, or a dpdk port");
        }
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

    private Finding queues(int workers) {
        String have = "receive queues: " + nic.receiveQueues() + ", workers: " + workers;
        // A driver that cannot change its queues names no maximum.
        int most = nic.facts().number("maxQueues");
        if (nic.queuePairs() < workers) {
            int possible = Math.max(most, nic.queuePairs());
            String fewer = "give --cores only " + possible + ", since the device has no more queues";
            String remedy = most >= workers
                    ? setQueues(workers)
                    : most > nic.queuePairs() ? setQueues(most) + ", and " + fewer : fewer;
            return warning("queues", have + "; some workers would get no frames", remedy);
        }
        return nic.receiveQueues() > workers && most > 0
                ? warning("queues", have + "; all are served, but one for each worker is faster", setQueues(workers))
                : ok("queues", have);
    }

    private String setQueues(int count) {
        return "sudo ethtool -L " + nic.name()
                + (nic.facts().flag("combined") ? " combined " + count : " rx " + count + " tx " + count);
    }

    private Finding mtu() {
        String lower = "sudo ip link set dev " + nic.name() + " mtu 1500";
        if (nic.mtu() > XdpMemory.LARGEST_MTU) {
            return warning(
                    "MTU",
                    nic.mtu() + " is above " + XdpMemory.LARGEST_MTU + ", so the longest frames are dropped",
                    lower);
        }
        return nic.mtu() > SMALL_BUFFER_MTU && SMALL_BUFFER_DRIVERS.contains(nic.driver())
                ? warning(
                        "MTU",
                        nic.mtu() + " is above " + SMALL_BUFFER_MTU + ", so " + nic.driver() + " refuses native XDP",
                        lower)
                : ok("MTU", String.valueOf(nic.mtu()));
    }

    private Finding pauseFrames() {
        // Elsewhere the negotiated setting would win over the one asked for.
        String negotiation = TIED_PAUSE_DRIVERS.contains(nic.driver()) ? "" : " autoneg off";
        return nic.facts().flag("pause")
                ? warning(
                        "pause frames",
                        "pause frames are on, so an overload may slow the sender and not show as loss",
                        "sudo ethtool -A " + nic.name() + negotiation + " rx off tx off")
                : ok("pause frames", "off");
    }

    private Finding offloads() {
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

    Finding busyPolling() {
        String folder = "sys/class/net/" + nic.name();
        if (files.number(folder + "/napi_defer_hard_irqs", 0) > 0
                && files.number(folder + "/gro_flush_timeout", 0) > 0) {
            return ok("busy polling", "interrupts are deferred");
        }
        return warning(
                "busy polling",
                "interrupts are not deferred, so they compete with the polling",
                "echo 2 | sudo tee /%1$s/napi_defer_hard_irqs; echo 200000 | sudo tee /%1$s/gro_flush_timeout"
                        .formatted(folder));
    }
}
