package io.bitcuts.bench.sweep;

import io.bitcuts.bench.run.Launcher;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * The processes on one link. They end, and the link is removed, on closing or when a signal ends this process. If this
 * process is killed outright, they notice that their standard input has closed.
 */
final class Children implements AutoCloseable {
    private final List<ChildProcess> started = new ArrayList<>();
    private final Runnable removeLink;
    private final Duration grace;
    private final Thread onSignal = new Thread(this::endAll, "end-children");
    private boolean ended;

    /** A process that has not ended within the grace is killed. */
    Children(Runnable removeLink, Duration grace) {
        this.grace = grace;
        this.removeLink = removeLink;
        try {
            Runtime.getRuntime().addShutdownHook(onSignal);
        } catch (IllegalStateException exiting) {
            removeLink.run();
            awaitExit();
        }
    }

    ChildProcess start(String name, List<String> prefix, List<String> arguments) {
        ProcessBuilder builder = Launcher.bitcuts(arguments);
        builder.command().addAll(0, prefix);
        return start(name, builder);
    }

    ChildProcess startRemote(String name, String remote, RemoteRequest request) {
        ChildProcess child = start(name, RemoteDevice.launcher(remote));
        Thread.ofPlatform().daemon().start(() -> RemoteDevice.feed(request, child.input()));
        return child;
    }

    private synchronized ChildProcess start(String name, ProcessBuilder builder) {
        if (ended) {
            throw new IllegalStateException("this process is exiting");
        }
        ChildProcess child = new ChildProcess(name, builder);
        started.add(child);
        return child;
    }

    private synchronized void endAll() {
        if (!ended) {
            ended = true;
            started.forEach(ChildProcess::askToEnd);
            started.forEach(child -> child.awaitOrKill(grace));
            removeLink.run();
        }
    }

    /** After a signal this never returns: the children's deaths are then no failure to report. */
    @Override
    public void close() {
        endAll();
        try {
            Runtime.getRuntime().removeShutdownHook(onSignal);
        } catch (IllegalStateException exiting) {
            awaitExit();
        }
    }

    private static void awaitExit() {
        while (true) {
            LockSupport.park();
        }
    }
}
