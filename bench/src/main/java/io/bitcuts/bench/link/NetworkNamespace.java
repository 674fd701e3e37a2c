package io.bitcuts.bench.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.bitcuts.shim.HostException;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A network namespace without a name or a route out. A small process holds it until that process's standard input
 * closes, which also happens when this JVM is killed. Making one needs root.
 */
public final class NetworkNamespace implements AutoCloseable {
    private static final String MADE = "made";

    private final Process holder;

    private NetworkNamespace(Process holder) {
        this.holder = holder;
    }

    public static NetworkNamespace create() {
        Process holder = start(List.of("unshare", "--net", "sh", "-c", "echo " + MADE + " && exec cat"));
        try (BufferedReader printed = holder.inputReader(UTF_8)) {
            // Until this line comes, the holder may still be in the host's namespace.
            String line = printed.readLine();
            if (!MADE.equals(line)) {
                throw new HostException("cannot make a network namespace (" + line + "); run this command with sudo");
            }
            return new NetworkNamespace(holder);
        } catch (IOException failure) {
            holder.destroy();
            throw new HostException("cannot make a network namespace: " + failure.getMessage(), failure);
        }
    }

    /** Put in front of a command, runs it inside, as the same process. */
    public List<String> prefix() {
        return List.of("nsenter", "--net=" + path(), "--");
    }

    /** Joins two namespaces, or one to itself. Both ends come up without any address, so they send nothing unasked. */
    public void addVeth(String name, NetworkNamespace peer, String peerName, int queues) {
        String counts = " numrxqueues " + queues + " numtxqueues " + queues;
        ip("link add name " + name + counts + " type veth peer name " + peerName + counts + " netns " + peer.path());
        raise(name);
        peer.raise(peerName);
    }

    private void raise(String name) {
        // A kernel without IPv6 refuses this, and has no need of it.
        run(List.of("sh", "-c", "ip link set dev \"$0\" addrgenmode none || true", name));
        ip("link set dev " + name + " up");
    }

    private void ip(String arguments) {
        run(List.of(("ip " + arguments).split(" ", -1)));
    }

    private void run(List<String> command) {
        List<String> words = new ArrayList<>(prefix());
        words.addAll(command);
        Process process = start(words);
        try {
            String printed = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
            if (process.onExit().join().exitValue() != 0) {
                throw new HostException("'" + String.join(" ", command) + "' failed: " + printed
                        + "; a private link needs iproute2 and a kernel with veth");
            }
        } catch (IOException failure) {
            throw new HostException("cannot run " + command.getFirst() + ": " + failure.getMessage(), failure);
        }
    }

    private String path() {
        // The number of a dead holder may come to name a process in the host's namespace.
        if (!holder.isAlive()) {
            throw new HostException("the private network namespace is gone");
        }
        return "/proc/" + holder.pid() + "/ns/net";
    }

    private static Process start(List<String> command) {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().merge("PATH", "/usr/sbin:/sbin", (path, more) -> path + ":" + more);
        try {
            return builder.start();
        } catch (IOException failure) {
            throw new HostException("cannot run " + command.getFirst() + "; sudo apt-get install util-linux", failure);
        }
    }

    /** The kernel removes the namespace, and its interfaces, when the last process inside has ended. */
    @Override
    public void close() {
        holder.destroyForcibly().onExit().join();
    }
}
