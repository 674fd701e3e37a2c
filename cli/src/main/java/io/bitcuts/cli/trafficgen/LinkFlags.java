package io.bitcuts.cli.trafficgen;

import io.bitcuts.ports.Ports;
import io.bitcuts.ports.host.CpuList;
import io.bitcuts.ports.pcap.PcapPorts;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.rules.InputException;
import io.bitcuts.shim.HostException;
import io.bitcuts.text.Text;
import io.bitcuts.trafficgen.traffic.ConnectionPlan;
import io.bitcuts.trafficgen.traffic.Stamp;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose the ports and the senders' CPUs. */
final class LinkFlags {
    private static final long LOOK_EVERY_NS = 10_000_000;

    @Option(
            names = "--port",
            paramLabel = "SPEC",
            required = true,
            description = "The port to send on. With a second one, frames come back there.")
    List<PortSpec> specs = new ArrayList<>();

    @Option(
            names = "--both-ways",
            description = "Send and receive on both ports. The directions share the rate equally.")
    boolean bothWays;

    @Option(
            names = "--connections",
            paramLabel = "N",
            description = "Open so many TCP connections, then send their data both ways."
                    + " With --both-ways, both sides open them.")
    @Nullable
    Integer connections;

    @Option(names = "--cores", paramLabel = "C", description = "The CPUs to send from, as in 2-3, one sender on each.")
    @Nullable
    String cores;

    @Option(
            names = "--link-wait",
            paramLabel = "D",
            description = "How long a link may take to come up (default: 15s).")
    Duration linkWait = Duration.ofSeconds(15);

    @Option(names = "--force", description = "Take over an interface that has an address or the default route.")
    boolean force;

    @Option(names = "--eal", paramLabel = "ARG", description = "An extra argument for DPDK, as in --eal=--log-level=8.")
    List<String> ealArguments = new ArrayList<>();

    void check() {
        if (specs.size() > 2) {
            throw new InputException("give one --port, or one to send on and one to receive on");
        }
        if (connections != null && (connections < 1 || connections > ConnectionPlan.MAX_CONNECTIONS)) {
            throw new InputException(
                    "--connections must be from 1 to " + ConnectionPlan.MAX_CONNECTIONS + ", not " + connections);
        }
        if (directions() > 1 && specs.size() < 2) {
            throw new InputException("traffic in both directions needs two of --port");
        }
        if (cpus().size() > Stamp.MAX_SENDERS / directions()) {
            throw new InputException("--cores may name at most " + Stamp.MAX_SENDERS / directions() + " CPUs");
        }
    }

    int directions() {
        return bothWays || connections != null ? 2 : 1;
    }

    /** The speed of the slowest link that has one. */
    static OptionalLong bitsPerSecond(Ports ports) {
        return ports.all().stream()
                .flatMapToLong(port -> port.linkBitsPerSecond().stream())
                .min();
    }

    List<Integer> cpus() {
        return cores == null ? CpuList.defaultForGenerator() : CpuList.parse(cores);
    }

    /** Whether frames go into a capture file, so that none can come back. */
    boolean onlyRecords() {
        return specs.size() == 1 && PcapPorts.onlyWrites(specs.getFirst());
    }

    Ports open() {
        return Ports.open(specs, new PortOptions(PortOptions.Role.GENERATOR, cpus(), force, ealArguments));
    }

    static void warnIfDown(Ports ports, PrintWriter err) {
        ports.all().stream()
                .filter(port -> !port.linkUp())
                .forEach(port -> err.println(
                        Text.printable("warning: the link of " + port.description() + " went down during the run")));
    }

    /** Frames sent into a link that is down would be charged to the device. */
    void awaitUp(Ports ports, BooleanSupplier stopWanted, PrintWriter err) {
        long startNs = System.nanoTime();
        for (Port port : ports.all()) {
            if (!port.linkUp()) {
                err.println("waiting for the link of " + Text.printable(port.description()));
            }
            while (!port.linkUp() && !stopWanted.getAsBoolean()) {
                if (System.nanoTime() - startNs > linkWait.toNanos()) {
                    throw new HostException("the link of " + port.description() + " is still down after "
                            + Text.nanoseconds(linkWait.toNanos()) + "; start the device, or check the cable");
                }
                LockSupport.parkNanos(LOOK_EVERY_NS);
            }
        }
    }
}
