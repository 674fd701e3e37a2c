package io.bitcuts.ports.device;

import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.shim.ShimLibrary;
import io.bitcuts.shim.ShimReply;
import java.lang.foreign.MemorySegment;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A back end's ports in the shim. They share buffers, so the group stays until its last port is closed. */
public final class DeviceGroup {
    private final ShimLibrary library;
    private final String prefix;
    private final MemorySegment handle;
    private final List<Object> workerLocks;
    private final Set<Integer> openPorts = new HashSet<>();
    private boolean closed;

    /** @param prefix how the back end's function names start */
    public DeviceGroup(ShimLibrary library, String prefix, MemorySegment handle, int workers) {
        this.library = library;
        this.prefix = prefix;
        this.handle = handle;
        this.workerLocks = Stream.generate(Object::new).limit(workers).toList();
    }

    /** Calls a function that takes the group first. */
    public int call(String function, Object... arguments) {
        return library.call(
                prefix + function,
                Stream.concat(Stream.of(handle), Stream.of(arguments)).toArray());
    }

    /** Empty once the group is closed. Drivers allow one such question at a time. */
    public synchronized Optional<ShimReply> ask(String function, int port) {
        return closed ? Optional.empty() : Optional.of(library.facts(prefix + function, handle, port));
    }

    /**
     * A queue for every worker, and the port counts as open. Only the first {@code owners} workers have one in the
     * shim; the others receive nothing and transmit through those.
     */
    public synchronized List<PortQueue> open(int port, int owners, boolean buffered) {
        openPorts.add(port);
        return IntStream.range(0, workerLocks.size())
                .mapToObj(worker -> queue(port, worker, owners, buffered))
                .toList();
    }

    private PortQueue queue(int port, int worker, int owners, boolean buffered) {
        int owner = worker % owners;
        PortQueue queue = new ShimQueue(
                library.symbol(prefix + "receive"),
                library.symbol(prefix + "transmit"),
                library.pointer(prefix + "queue", handle, port, owner).address(),
                buffered);
        boolean shared = owner + owners < workerLocks.size();
        return shared ? new SharedQueue(queue, workerLocks.get(owner), worker == owner) : queue;
    }

    synchronized void release(int port) {
        if (openPorts.remove(port) && openPorts.isEmpty()) {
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
