package io.bitcuts.ports.device;

import io.bitcuts.ports.port.LinkState;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.ports.port.XdpLink;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;

/** One port of a {@link DeviceGroup}. */
public final class DevicePort implements Port {
    /** A device restarts its link when it is taken over, and 10GBASE-T needs several seconds to negotiate. */
    private static final Duration LINK_PATIENCE = Duration.ofSeconds(10);

    private static final long LINK_POLL_NS = 10_000_000;
    /** The Ethernet header and one VLAN tag, which the MTU does not count. */
    private static final int BYTES_BESIDE_MTU = 18;

    private final DeviceGroup group;
    private final int index;
    private final List<GatedQueue> queues;
    private final Device device;
    private final List<IntConsumer> limitListeners = new CopyOnWriteArrayList<>();
    private int toldFrameBytes;
    private volatile Map<String, Long> counters = Map.of();

    DevicePort(DeviceGroup group, int index, List<GatedQueue> queues, Device device) {
        this.group = group;
        this.index = index;
        this.queues = queues;
        this.device = device;
    }

    public static int frameBytesAt(int mtu) {
        return mtu + BYTES_BESIDE_MTU;
    }

    /** Waits a while for a link, so that the first frames are not lost. */
    public static void awaitLink(BooleanSupplier link) {
        long deadlineNs = System.nanoTime() + LINK_PATIENCE.toNanos();
        while (!link.getAsBoolean() && System.nanoTime() - deadlineNs < 0) {
            LockSupport.parkNanos(LINK_POLL_NS);
        }
    }

    /** The part of a description that tells of queues. */
    public static String describeQueues(int queues, int owners, int workers) {
        return queues
                + (queues == 1 ? " queue" : " queues")
                + (owners < workers ? ", so only " + owners + " of " + workers + " workers can receive" : "");
    }

    @Override
    public String description() {
        return device.description();
    }

    @Override
    public PortQueue queue(int worker) {
        return queues.get(worker);
    }

    @Override
    public int maxFrameBytes() {
        return device.maxFrameBytes();
    }

    /** After closing, the final counts. */
    @Override
    public Map<String, Long> deviceCounters() {
        group.ask("counters", index).ifPresent(facts -> counters = facts.counts());
        return counters;
    }

    @Override
    public long unsent() {
        return group.ifOpen(() -> discarded() + device.waitingFrames()).orElseGet(this::discarded);
    }

    private long discarded() {
        Map<String, Long> counts = deviceCounters();
        return counts.getOrDefault("transmitErrors", 0L) + counts.getOrDefault("unsent", 0L);
    }

    @Override
    public Optional<String> driver() {
        return group.ifOpen(device::driver);
    }

    @Override
    public OptionalLong linkBitsPerSecond() {
        return group.ifOpen(device::linkBitsPerSecond).orElse(OptionalLong.empty());
    }

    @Override
    public boolean linkUp() {
        return linkState().up();
    }

    @Override
    public LinkState linkState() {
        return group.ifOpen(this::look).orElse(LinkState.down("is closed"));
    }

    private LinkState look() {
        LinkState state = group.intact() ? device.linkState() : LinkState.stale("could not be opened again");
        if (maxFrameBytes() != toldFrameBytes) {
            toldFrameBytes = maxFrameBytes();
            limitListeners.forEach(listener -> listener.accept(toldFrameBytes));
        }
        queues.forEach(queue -> queue.down(state.faulty()));
        return state;
    }

    @Override
    public void reopen() {
        group.runIfOpen(device::reopen);
    }

    public Optional<XdpLink> copyLink() {
        return group.ifOpen(device::copyLink).orElse(Optional.empty());
    }

    public void reclaimLink() {
        group.runIfOpen(device::reclaimLink);
    }

    @Override
    public void onNewFrameLimit(IntConsumer listener) {
        limitListeners.add(listener);
    }

    @Override
    public void switchLink(boolean on) {
        group.runIfOpen(() -> device.switchLink(on));
    }

    @Override
    public void close() {
        deviceCounters();
        group.release(index);
    }
}
