package io.bitcuts.ports.ring;

import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortOptions.Role;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.ports.port.PortSpec;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/** One side of a ring. */
final class RingPort implements Port {
    private final PortSpec spec;
    private final RingFile file;
    private final List<RingQueue> queues;
    private final AtomicLong faults = new AtomicLong();
    /** Removes the file even if a signal ends the JVM before anybody closes the port. */
    private final Thread exitHook = new Thread(this::detach, "ring-exit");

    RingPort(PortSpec spec, RingFile file, Role role, int workers) {
        this.spec = spec;
        this.file = file;
        this.queues = IntStream.range(0, workers)
                .mapToObj(worker -> new RingQueue(file.memory(), role, worker, workers, file.queuesInUse(), faults))
                .toList();
        // The answers to an earlier generator are not this one's.
        if (role == Role.GENERATOR && file.markGenerator()) {
            queues.forEach(RingQueue::skipUnread);
        }
        try {
            Runtime.getRuntime().addShutdownHook(exitHook);
        } catch (IllegalStateException exiting) {
            detach();
        }
    }

    @Override
    public String description() {
        return spec + " (shared memory)";
    }

    @Override
    public PortQueue queue(int worker) {
        return queues.get(worker);
    }

    @Override
    public int maxFrameBytes() {
        return RingLayout.MAX_FRAME_BYTES;
    }

    @Override
    public Map<String, Long> deviceCounters() {
        return Map.of("damagedQueues", faults.get());
    }

    /** Whether a process holds the other side. */
    @Override
    public synchronized boolean linkUp() {
        try {
            return file.peerAttached();
        } catch (IOException closed) {
            return false;
        }
    }

    @Override
    public boolean lossless() {
        return true;
    }

    @Override
    public void close() {
        queues.forEach(RingQueue::release);
        detach();
        try {
            Runtime.getRuntime().removeShutdownHook(exitHook);
        } catch (IllegalStateException exiting) {
            // The hook finds nothing left to do.
        }
    }

    private synchronized void detach() {
        try {
            file.detach();
        } catch (IOException stays) {
            // The next process to open the path takes the file over.
        }
    }
}
