package io.bitcuts.ports.link;

import io.bitcuts.ports.port.Port;
import io.bitcuts.text.Log;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** Looks at the ports' links from a thread of its own, reopens the ports that need it, and tells of each outage. */
public final class LinkWatch implements AutoCloseable {
    private static final Duration PERIOD = Duration.ofMillis(50);

    private final List<WatchedPort> ports;
    private final Thread thread =
            Thread.ofPlatform().name("link-watch").daemon().unstarted(this::run);
    private final List<LinkMirror> mirrors = new ArrayList<>();
    private Log log = line -> {};
    private volatile boolean running = true;

    /** @param names how the log names each port */
    public LinkWatch(List<Port> ports, List<String> names) {
        this.ports = IntStream.range(0, ports.size())
                .mapToObj(index -> new WatchedPort(ports.get(index), names.get(index)))
                .toList();
    }

    public void start() {
        thread.start();
    }

    /** From now on each outage gets a line when it begins and one when it ends. So does one that has begun. */
    public synchronized void reportTo(Log log) {
        this.log = log;
        ports.forEach(WatchedPort::forget);
        step(System.nanoTime());
    }

    /** A line for each port that cannot carry frames. It never waits, not even for a port that is being opened again. */
    public List<String> faults() {
        return ports.stream().flatMap(port -> port.fault().stream()).toList();
    }

    /** Ports pair up in order. From now on, while one link of a pair is down, the other is held down too. */
    public synchronized void mirrorLinks() {
        for (int index = 0; index + 1 < ports.size(); index += 2) {
            mirrors.add(new LinkMirror(ports.get(index), ports.get(index + 1)));
        }
    }

    private void run() {
        while (running) {
            step(System.nanoTime());
            LockSupport.parkNanos(PERIOD.toNanos());
        }
    }

    synchronized void step(long nowNs) {
        ports.forEach(port -> port.tend(log, nowNs));
        mirrors.forEach(mirror -> mirror.step(log, nowNs));
    }

    @Override
    public void close() {
        running = false;
        LockSupport.unpark(thread);
        try {
            thread.join();
        } catch (InterruptedException interrupted) {
            // The ports' own lock keeps a late look from doing harm.
            Thread.currentThread().interrupt();
        }
        synchronized (this) {
            mirrors.forEach(mirror -> mirror.release(log));
        }
    }
}
