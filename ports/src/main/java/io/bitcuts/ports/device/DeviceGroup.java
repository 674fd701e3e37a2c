package io.bitcuts.ports.device;

import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.shim.HostException;
import io.bitcuts.shim.ShimLibrary;
import io.bitcuts.shim.ShimReply;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A back end's ports in the shim. They share buffers, so the group stays until its last port is closed. */
public final class DeviceGroup {
    private static final Duration PAUSE_PATIENCE = Duration.ofSeconds(2);
    private static final long PAUSE_POLL_NS = 100_000;

    private final ShimLibrary library;
    private final String prefix;
    private final MemorySegment handle;
    private final boolean buffered;
    private final List<Object> workerLocks;
    private final Map<Integer, List<GatedQueue>> openPorts = new HashMap<>();
    private boolean intact = true;
    private boolean closed;

    /**
     * @param prefix how the back end's function names start
     * @param buffered whether frames may wait after a transmit
     */
    public DeviceGroup(ShimLibrary library, String prefix, MemorySegment handle, int workers, boolean buffered) {
        this.library = library;
        this.prefix = prefix;
        this.handle = handle;
        this.buffered = buffered;
        this.workerLocks = Stream.generate(Object::new).limit(workers).toList();
    }

    /** Calls a function that takes the group first. */
    public int call(String function, Object... arguments) {
        return library.call(
                prefix + function,
                Stream.concat(Stream.of(handle), Stream.of(arguments)).toArray());
    }

    /** Empty once the group is closed. */
    public Optional<ShimReply> ask(String function, int port) {
        return ifOpen(() -> library.facts(prefix + function, handle, port));
    }

    /** Drivers allow one question at a time. */
    synchronized <T> Optional<T> ifOpen(Supplier<T> question) {
        return closed ? Optional.empty() : Optional.of(question.get());
    }

    synchronized void runIfOpen(Runnable action) {
        if (!closed) {
            action.run();
        }
    }

    /**
     * A port with a queue for every worker. Only the first {@code owners} workers have one in the shim; the others
     * receive nothing and transmit through those.
     */
    public synchronized Port open(int port, int owners, Device device) {
        List<GatedQueue> queues = IntStream.range(0, workerLocks.size())
                .mapToObj(worker -> new GatedQueue(queue(port, worker, owners)))
                .toList();
        openPorts.put(port, queues);
        return new DevicePort(this, port, queues, device);
    }

    private PortQueue queue(int port, int worker, int owners) {
        int owner = worker % owners;
        PortQueue queue = new ShimQueue(
                library.symbol(prefix + "receive"),
                library.symbol(prefix + "transmit"),
                library.pointer(prefix + "queue", handle, port, owner).address(),
                buffered);
        boolean shared = owner + owners < workerLocks.size();
        return shared ? new SharedQueue(queue, workerLocks.get(owner), worker == owner) : queue;
    }

    /**
     * Makes a change while no worker is in any queue of the group or holds a frame of one, and then takes the queues
     * from the shim anew. If the change throws, all queues stay paused until a later one succeeds.
     *
     * @param change returns how many workers have a queue in the shim now
     */
    public synchronized void whilePaused(IntSupplier change) {
        List<GatedQueue> all = openPorts.values().stream().flatMap(List::stream).toList();
        all.forEach(GatedQueue::pause);
        long startNs = System.nanoTime();
        while (!all.stream().allMatch(GatedQueue::idle)) {
            if (intact && System.nanoTime() - startNs > PAUSE_PATIENCE.toNanos()) {
                all.forEach(GatedQueue::resume);
                throw new HostException("a worker still holds frames of it");
            }
            LockSupport.parkNanos(PAUSE_POLL_NS);
        }
        intact = false;
        int owners = change.getAsInt();
        openPorts.forEach((port, queues) -> {
            for (int worker = 0; worker < queues.size(); worker++) {
                queues.get(worker).replace(queue(port, worker, owners));
            }
        });
        intact = true;
        all.forEach(GatedQueue::resume);
    }

    /** False while the queues are paused because a change failed. */
    synchronized boolean intact() {
        return intact;
    }

    synchronized void release(int port) {
        if (openPorts.remove(port) != null && openPorts.isEmpty()) {
            close();
        }
    }

    public synchronized void close() {
        if (!closed) {
            closed = true;
            library.run(prefix + "close", handle);
        }
    }
}
