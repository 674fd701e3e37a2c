package io.bitcuts.ports.xdp;

import io.bitcuts.ports.device.Device;
import io.bitcuts.ports.device.DeviceGroup;
import io.bitcuts.ports.device.DevicePort;
import io.bitcuts.ports.port.LinkState;
import io.bitcuts.ports.port.XdpLink;
import io.bitcuts.shim.ShimLibrary;
import io.bitcuts.shim.ShimReply;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** One interface of an {@link XdpGroup}. */
final class XdpDevice implements Device {
    /** What the shim can find, in the order of xdp.h. */
    private enum Found {
        UP(LinkState.UP),
        GONE(LinkState.down("has lost its interface")),
        SWITCHED_OFF(LinkState.down("is switched off")),
        NO_LINK(LinkState.down("has no link")),
        STRANDED(LinkState.stale("has no link")),
        UNBOUND(LinkState.stale("has a new interface")),
        QUEUES_CHANGED(LinkState.stale("has a new number of queues")),
        MTU_CHANGED(LinkState.stale("has a new MTU")),
        STALLED(LinkState.stale("sends nothing, though its link is up"));

        @SuppressWarnings("ImmutableEnumChecker")
        private final LinkState state;

        Found(LinkState state) {
            this.state = state;
        }
    }

    private static final List<Found> FINDINGS = List.of(Found.values());

    private final DeviceGroup group;
    private final int index;
    private final XdpSpec asked;
    private final Consumer<XdpDevice> reopener;

    /** What was asked for, less what the driver has turned out not to do. */
    private XdpSpec spec;

    private Found found = Found.UP;
    private boolean zeroCopy;
    private String driver = "";
    private volatile String description;
    private volatile int maxFrameBytes;

    XdpDevice(DeviceGroup group, int index, XdpSpec spec, Consumer<XdpDevice> reopener) {
        this.group = group;
        this.index = index;
        this.asked = spec;
        this.spec = spec;
        this.reopener = reopener;
        this.description = "af-xdp:" + spec.name();
    }

    int index() {
        return index;
    }

    XdpSpec spec() {
        return spec;
    }

    void bound(Nic nic, XdpMemory memory, int workers) {
        ShimReply mode = group.ask("mode", index).orElseThrow();
        int zeroCopyWorkers = mode.number("zeroCopyWorkers");
        zeroCopy = zeroCopyWorkers > 0;
        driver = nic.driver();
        maxFrameBytes = Math.min(DevicePort.frameBytesAt(nic.mtu()), memory.longestFrameBytes());
        List<String> parts = new ArrayList<>(List.of(
                driver,
                mode.flag("native") ? "native XDP" : "generic XDP",
                !zeroCopy ? "copy mode" : zeroCopyWorkers == memory.owners() ? "zero-copy" : "partly zero-copy",
                DevicePort.describeQueues(nic.receiveQueues(), memory.owners(), workers)));
        parts.addAll(remarks(nic, memory));
        description = "af-xdp:" + nic.name() + " (" + String.join(", ", parts) + ")";
    }

    private List<String> remarks(Nic nic, XdpMemory memory) {
        List<String> parts = new ArrayList<>();
        if (asked.busyPoll()) {
            parts.add(spec.busyPoll() ? "busy polling" : "NO BUSY POLLING, as the driver sent nothing with it");
        }
        if (spec.copy() && !asked.copy()) {
            parts.add("NO ZERO-COPY, as the driver sent nothing with it");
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
        return parts;
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public int maxFrameBytes() {
        return maxFrameBytes;
    }

    @Override
    public String driver() {
        return driver;
    }

    /** A veth and a tap claim a speed that they do not keep to. */
    @Override
    public OptionalLong linkBitsPerSecond() {
        int mbps = List.of("veth", "tun").contains(driver) ? 0 : ShimLibrary.XDP.call("bc_interface_mbps", spec.name());
        return mbps > 0 ? OptionalLong.of(mbps * 1_000_000L) : OptionalLong.empty();
    }

    @Override
    public LinkState linkState() {
        found = FINDINGS.get(group.call("look", index));
        return found.state;
    }

    /** A driver that sends nothing gets a plainer mode: first without busy polling, and then without zero-copy. */
    @Override
    public void reopen() {
        if (found == Found.STALLED && zeroCopy) {
            spec = spec.plainer();
        }
        found = Found.UNBOUND;
        reopener.accept(this);
    }

    @Override
    public Optional<XdpLink> copyLink() {
        if (group.call("attached", index) == 0) {
            return Optional.empty();
        }
        boolean generic = !group.ask("mode", index).orElseThrow().flag("native");
        return Optional.of(new XdpLink(spec.name(), generic, group.call("copy_link", index)));
    }

    @Override
    public void reclaimLink() {
        if (group.call("attached", index) != 0) {
            group.call("attach", index);
        }
    }

    @Override
    public long waitingFrames() {
        return group.call("waiting", index);
    }

    @Override
    public void switchLink(boolean on) {
        Nic.switchTo(spec.name(), on);
    }
}
