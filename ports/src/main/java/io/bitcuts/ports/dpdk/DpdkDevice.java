package io.bitcuts.ports.dpdk;

import io.bitcuts.ports.device.Device;
import io.bitcuts.ports.device.DeviceGroup;
import io.bitcuts.ports.device.DevicePort;
import io.bitcuts.ports.port.LinkState;
import io.bitcuts.shim.HostException;
import io.bitcuts.shim.ShimReply;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** One of DPDK's open devices. */
final class DpdkDevice implements Device {
    private static final long REDIAL_PAUSE_NS = Duration.ofMillis(250).toNanos();
    /** Longer than a client's pause, so that one who keeps dialling makes one outage in the log. */
    private static final long REFUSAL_SHOWN_NS = Duration.ofSeconds(2).toNanos();

    private final DeviceGroup group;
    private final int index;
    private final DpdkSpec spec;
    private final int queues;
    private final int workers;
    private volatile String description = "";
    private String describedLink = "";
    private int refusedPeers;
    private long refusedNs = System.nanoTime() - REFUSAL_SHOWN_NS;
    private long dialledNs = System.nanoTime();

    DpdkDevice(DeviceGroup group, int index, DpdkSpec spec, int queues, int workers) {
        this.group = group;
        this.index = index;
        this.spec = spec;
        this.queues = queues;
        this.workers = workers;
    }

    /** Waits a while for the link, unless a client must come first, and refuses a memif server that does not fit. */
    void awaitLink() {
        if (!spec.waitsForPeer()) {
            DevicePort.awaitLink(() -> link().flag("up") || (spec.memif() && !link().flag("dialling")));
        }
        boolean up = linkState().up();
        if (!up && spec.memif() && !spec.waitsForPeer()) {
            throw new HostException("port " + spec.spec() + ": the memif server did not accept the connection;"
                    + " give both ends the same id and the same number of queues (this end has " + queues + ")");
        }
    }

    private ShimReply link() {
        return ask("link");
    }

    private ShimReply ask(String function) {
        return group.ask(function, index).orElseThrow();
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public int maxFrameBytes() {
        return DevicePort.frameBytesAt(spec.mtu());
    }

    @Override
    public String driver() {
        return ask("mode").text("driver");
    }

    @Override
    public OptionalLong linkBitsPerSecond() {
        int mbps = spec.pci() ? link().number("mbps") : 0;
        return mbps > 0 ? OptionalLong.of(mbps * 1_000_000L) : OptionalLong.empty();
    }

    @Override
    public LinkState linkState() {
        ShimReply link = link();
        String upAndSpeed = link.text("up") + " " + link.text("mbps");
        if (!upAndSpeed.equals(describedLink)) {
            describedLink = upAndSpeed;
            description = describe(spec, ask("mode"), link, queues, workers);
        }
        if (link.flag("up")) {
            refusedNs = System.nanoTime() - REFUSAL_SHOWN_NS;
            refusedPeers = link.number("refusedPeers");
            return link.flag("allRings") ? LinkState.UP : shortPeer();
        }
        if (spec.memif()) {
            return spec.waitsForPeer() ? withoutClient(link) : withoutServer(link);
        }
        return LinkState.down("has no link");
    }

    private LinkState shortPeer() {
        return LinkState.down("refuses a memif peer that has fewer than its " + queues + " queues");
    }

    private LinkState withoutClient(ShimReply link) {
        if (link.number("refusedPeers") != refusedPeers) {
            refusedPeers = link.number("refusedPeers");
            refusedNs = System.nanoTime();
        }
        return System.nanoTime() - refusedNs < REFUSAL_SHOWN_NS ? shortPeer() : LinkState.WAITING;
    }

    private LinkState withoutServer(ShimReply link) {
        String reason = "has lost its memif server";
        // A zero-copy client would leave a ring's worth of mbufs behind at each new connection.
        boolean due = !link.flag("dialling")
                && System.nanoTime() - dialledNs >= REDIAL_PAUSE_NS
                && !spec.driverArguments().contains("zero-copy=yes");
        return due ? LinkState.stale(reason) : LinkState.down(reason);
    }

    @Override
    public void switchLink(boolean on) {
        group.call("set_link", index, on ? 1 : 0);
    }

    @Override
    public void reopen() {
        dialledNs = System.nanoTime();
        group.call("redial", index);
    }

    static String describe(DpdkSpec spec, ShimReply mode, ShimReply link, int queues, int workers) {
        List<String> parts =
                new ArrayList<>(List.of(mode.text("driver"), DevicePort.describeQueues(queues, queues, workers)));
        if (mode.flag("rss")) {
            parts.add("RSS");
        } else if (spec.pci() && queues > 1) {
            parts.add("NO RSS, so all but the first worker may stay idle");
        }
        parts.add(mode.flag("hugepages") ? "hugepages" : "no hugepages");
        if (!link.flag("up")) {
            parts.add(spec.waitsForPeer() ? "waiting for a client" : "LINK DOWN");
        } else if (spec.pci()) {
            parts.add(link.flag("mbps") ? link.number("mbps") + " Mbit/s" : "speed unknown");
        }
        if (mode.flag("pause")) {
            parts.add("pause frames on");
        }
        if (spec.afPacket()) {
            parts.add("an outer 0x88a8 tag becomes 0x8100");
        }
        if (spec.pci() && mode.number("deviceNode") >= 0) {
            boolean near = mode.number("deviceNode") == mode.number("memoryNode");
            parts.add((near ? "memory on" : "MEMORY AWAY FROM") + " its NUMA node " + mode.number("deviceNode"));
        }
        if (spec.pci() && !mode.flag("promiscuous")) {
            parts.add("NOT PROMISCUOUS");
        }
        return "dpdk:" + spec.name() + " (" + String.join(", ", parts) + ")";
    }
}
