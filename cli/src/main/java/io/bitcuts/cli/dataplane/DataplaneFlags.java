package io.bitcuts.cli.dataplane;

import io.bitcuts.cli.common.BuildFlags;
import io.bitcuts.cli.common.DirectionFlags;
import io.bitcuts.cli.common.PermitOrDeny;
import io.bitcuts.cli.common.RuleFlags;
import io.bitcuts.cli.common.TrackingFlags;
import io.bitcuts.dataplane.Settings;
import io.bitcuts.dataplane.http.ListenAddress;
import io.bitcuts.dataplane.rules.RuleSettings;
import io.bitcuts.dataplane.worker.EngineOptions;
import io.bitcuts.ports.host.CpuList;
import io.bitcuts.ports.port.PortOptions;
import io.bitcuts.ports.port.PortSpec;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.DirectionOptions;
import io.bitcuts.tables.policy.Algorithm;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What can be said about a dataplane, by a flag or by the config file's key of the same name. */
final class DataplaneFlags {
    enum Idle {
        SPIN,
        BACKOFF;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Option(names = "--rules", paramLabel = "FILE", description = "The rule file. SIGHUP loads it again.")
    @Nullable
    Path rules;

    @Option(
            names = "--port",
            paramLabel = "SPEC",
            description = "ring:PATH, replay:FILE, pcap:in=F,out=F, af-xdp:IFACE, dpdk:DEVICE or"
                    + " vxlan:ADDR:PORT,peer=ADDR:PORT,vni=N. Two make a bump in the wire.")
    List<PortSpec> ports = new ArrayList<>();

    @Option(names = "--cores", paramLabel = "LIST", description = "A worker on each, as in 1-3 (default: the last).")
    @Nullable
    String cores;

    @Option(names = "--algorithm", paramLabel = "A", description = "The classifier (default: bitcuts).")
    Algorithm algorithm = Algorithm.BITCUTS;

    @Option(
            names = "--default",
            paramLabel = "permit|deny",
            description = "When no rule matches (default: the format's own, else deny).")
    @Nullable
    PermitOrDeny defaultAction;

    @Option(names = "--arp", paramLabel = "permit|deny", description = "For ARP (default: permit).")
    PermitOrDeny arp = PermitOrDeny.PERMIT;

    @Option(
            names = "--link-control",
            paramLabel = "permit|deny",
            description = "For STP, LACP, LLDP, IS-IS and their kin (default: as --non-ip).")
    @Nullable
    PermitOrDeny linkControl;

    @Option(names = "--non-ip", paramLabel = "permit|deny", description = "For other frames not IP (default: deny).")
    PermitOrDeny nonIp = PermitOrDeny.DENY;

    @Option(names = "--no-forward", description = "Classify and count, but transmit nothing.")
    boolean noForward;

    @Option(names = "--duration", paramLabel = "D", description = "Stop after this long, as in 30s.")
    @Nullable
    Duration duration;

    @Option(names = "--control", paramLabel = "SOCKET", description = "A Unix socket for ctl, top and curl.")
    @Nullable
    Path control;

    @Option(names = "--state-dir", paramLabel = "DIR", description = "Keep live changes here, across restarts.")
    @Nullable
    Path stateDirectory;

    @Option(
            names = "--take-over",
            description = "Get ready, then take the ports and rules of the dataplane that listens on --control.")
    boolean takeOver;

    @Option(names = "--watch", description = "Load the rule file whenever it changes.")
    boolean watch;

    @Option(
            names = "--metrics",
            paramLabel = "[ADDR:]PORT",
            description = "Serve /metrics, /healthz and /readyz, on loopback unless ADDR is given.")
    @Nullable
    String metrics;

    @Option(names = "--per-rule-metrics", description = "Give each rule series of its own in /metrics.")
    boolean perRuleMetrics;

    @Option(names = "--no-rule-counters", description = "Do not count packets and bytes for each rule.")
    boolean noRuleCounters;

    @Option(
            names = "--idle",
            paramLabel = "spin|backoff",
            description = "Whether a worker without traffic polls on or sleeps for up to 1 ms (default: spin).")
    Idle idle = Idle.SPIN;

    @Option(names = "--mirror-link", description = "While one link of a pair is down, hold the other down too.")
    boolean mirrorLink;

    @Option(names = "--force", description = "Take over an interface that the host is using.")
    boolean force;

    @Option(names = "--eal", paramLabel = "ARGS", description = "More arguments for DPDK, as in --eal='-n 4'.")
    List<String> eal = new ArrayList<>();

    @Mixin
    RuleFlags ruleFlags = new RuleFlags();

    @Mixin
    DirectionFlags directionFlags = new DirectionFlags();

    @Mixin
    BuildFlags buildFlags = new BuildFlags();

    @Mixin
    TrackingFlags trackingFlags = new TrackingFlags();

    /** Refuses a value that is wrong by itself. */
    Settings settings(PrintWriter err) {
        List<Integer> cpus = cores == null ? CpuList.defaultForDataplane() : CpuList.parse(cores);
        List<String> ealWords = eal.stream()
                .flatMap(arguments -> List.of(arguments.strip().split("\\s+")).stream())
                .filter(word -> !word.isEmpty())
                .toList();
        return new Settings(
                new RuleSettings(
                        rules,
                        watch,
                        ruleFlags.options(),
                        directionFlags.options(),
                        defaultAction == null ? null : defaultAction.action(),
                        algorithm,
                        buildFlags.options(err),
                        stateDirectory),
                List.copyOf(ports),
                new PortOptions(PortOptions.Role.DATAPLANE, cpus, force, ealWords),
                new EngineOptions(
                        !noForward,
                        arp.action(),
                        Objects.requireNonNullElse(linkControl, nonIp).action(),
                        nonIp.action(),
                        idle == Idle.BACKOFF,
                        !noRuleCounters),
                control,
                metrics == null ? null : ListenAddress.parse(metrics),
                perRuleMetrics,
                mirrorLink,
                takeOver,
                trackingFlags.options());
    }

    /** Refuses values that do not go together. */
    void requireComplete() {
        if (takeOver && control == null) {
            throw new InputException("--take-over needs --control, with the socket of the running dataplane");
        }
        if (rules == null && (watch || (stateDirectory == null && !takeOver))) {
            throw new InputException("no rules; name a file with --rules, or see 'bitcuts dataplane --help'");
        }
        if (ports.isEmpty()) {
            throw new InputException("no port; name one or two with --port, as in --port ring:/dev/shm/link");
        }
        DirectionOptions directions = directionFlags.options();
        if (!directions.interfaces().isEmpty() && directions.interfaces().size() != ports.size()) {
            throw new InputException("--interfaces takes a name for each port, but has "
                    + directions.interfaces().size() + " for " + ports.size());
        }
        if (!directions.shared() && ports.size() == 1) {
            throw new InputException(
                    "with one port all frames travel forward, so rules for the reverse direction would never apply");
        }
        if (!directions.shared() && rules == null) {
            throw new InputException("--reverse, --reverse-rules and --interfaces need --rules");
        }
        if (perRuleMetrics && noRuleCounters) {
            throw new InputException("--per-rule-metrics needs the counters that --no-rule-counters switches off");
        }
    }
}
