package io.bitcuts.cli.support;

import io.bitcuts.bench.link.NetworkNamespace;
import java.util.ArrayList;
import java.util.List;
import org.agrona.CloseHelper;

/**
 * A private network namespace with loopback up and no route out. It has no name, so tests cannot collide, and
 * interface names need only be unique inside it. Closing it ends what was started in it.
 *
 * <pre>
 * try (Netns client = new Netns(); Netns server = new Netns()) {
 *     client.veth("c0", server, "s0");
 *     client.sh("ip addr add 192.0.2.1/24 dev c0");
 * }
 * </pre>
 *
 * Inside, /sys/class/net still shows the host's interfaces: use {@link #counter} or {@code ip -j}.
 */
public final class Netns implements AutoCloseable {
    private final NetworkNamespace namespace;
    private final List<Child> children = new ArrayList<>();

    public Netns() {
        Needs.root();
        Needs.programs("unshare", "nsenter", "ip", "ethtool");
        namespace = NetworkNamespace.create();
        sh("ip link set lo up");
    }

    public void veth(String name, Netns peer, String peerName) {
        veth(name, peer, peerName, 1);
    }

    /** A veth pair that is up, silent, and carries whole frames with their checksums and VLAN tags in place. */
    public void veth(String name, Netns peer, String peerName, int queues) {
        namespace.addVeth(name, peer.namespace, peerName, queues);
        String offloadsOff = "ethtool -K %s tx off rx off tso off gso off gro off txvlan off rxvlan off";
        sh(offloadsOff.formatted(name));
        peer.sh(offloadsOff.formatted(peerName));
    }

    /** Runs a shell script, every command of which must succeed. */
    public Result sh(String script) {
        return run("sh", "-ec", script).expect(0);
    }

    /** Runs any program to its end. */
    public Result run(Object... command) {
        return Child.run(inside(new ProcessBuilder(Cli.words(command))));
    }

    public Child start(Object... command) {
        return start(new ProcessBuilder(Cli.words(command)));
    }

    public Child start(ProcessBuilder builder) {
        Child child = new Child(inside(builder));
        children.add(child);
        return child;
    }

    /** Starts {@code bitcuts}. The child is the JVM itself, so signals reach it. */
    public Child bitcuts(Object... arguments) {
        return start(Cli.builder(arguments));
    }

    /** One of the kernel's counts for an interface, as in {@code counter("c0", "rx", "packets")}. */
    public long counter(String name, String direction, String count) {
        Result shown = run("ip", "-j", "-s", "link", "show", "dev", name).expect(0);
        return shown.json().requiredAt("/0/stats64/" + direction + "/" + count).asLong();
    }

    private ProcessBuilder inside(ProcessBuilder builder) {
        List<String> command = new ArrayList<>(namespace.prefix());
        command.addAll(builder.command());
        return builder.command(command);
    }

    @Override
    public void close() {
        // Quietly, since the test may have closed some of them itself.
        CloseHelper.quietCloseAll(children);
        namespace.close();
    }
}
