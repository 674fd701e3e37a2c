package io.bitcuts.cli.trafficgen;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.tables.leaves.RealHeaders;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.trafficgen.traffic.FrameLayout;
import io.bitcuts.trafficgen.traffic.FrameSize;
import io.bitcuts.trafficgen.traffic.MacAddress;
import io.bitcuts.trafficgen.traffic.Traffic;
import io.bitcuts.trafficgen.traffic.TrafficOptions;
import io.bitcuts.trafficgen.traffic.TrafficSource;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose the frames. */
final class TrafficFlags {
    private static final int MAX_VLAN = 4094;

    @Option(
            names = "--traffic",
            paramLabel = "T",
            description = "bad-case (the default), worst-case, rules, random, or a leaf file, trace or capture.")
    String traffic = TrafficSource.BAD_CASE;

    @Option(
            names = "--algorithm",
            paramLabel = "A",
            description = "The algorithm at whose leaves bad-case and worst-case traffic aim (default: bitcuts).")
    Algorithm algorithm = Algorithm.BITCUTS;

    @Option(
            names = "--size",
            paramLabel = "BYTES",
            split = ",",
            description = "The frame size with FCS, from 64 (the default) to 1518, or imix. A list for --rfc2544.")
    List<String> sizes = new ArrayList<>();

    @Option(names = "--protocol", paramLabel = "P", description = "Send only tcp or only udp (default: any).")
    RealHeaders protocol = RealHeaders.ANY;

    @Option(names = "--routable", description = "Leave out addresses that routers do not forward, such as multicast.")
    boolean routable;

    @Option(names = "--src-mac", paramLabel = "MAC", description = "The source address (default: 02:00:00:00:00:01).")
    @Nullable
    String sourceMac;

    @Option(
            names = "--dst-mac",
            paramLabel = "MAC",
            description = "The destination address; a router needs its own (default: 02:00:00:00:00:02).")
    @Nullable
    String destinationMac;

    @Option(
            names = "--reverse-dst-mac",
            paramLabel = "MAC",
            description = "The destination of frames from inside, for a router (default: --src-mac).")
    @Nullable
    String reverseMac;

    @Option(names = "--vlan", paramLabel = "ID", description = "Tag the frames with this VLAN.")
    @Nullable
    Integer vlan;

    @Option(names = "--seed", paramLabel = "S", description = "The same seed gives the same frames (default: 1).")
    long seed = TrafficOptions.DEFAULTS.seed();

    TrafficSource source() {
        return TrafficSource.parse(traffic);
    }

    /** The sizes asked for, each once, which may be none. */
    List<FrameSize> sizes() {
        return sizes.stream().map(FrameSize::parse).distinct().toList();
    }

    /** With the first size. */
    FrameLayout layout() {
        if (vlan != null && (vlan < 0 || vlan > MAX_VLAN)) {
            throw new InputException("--vlan must be from 0 to " + MAX_VLAN + ", not " + vlan);
        }
        FrameLayout defaults = FrameLayout.DEFAULTS;
        return new FrameLayout(
                sizes.isEmpty() ? defaults.size() : sizes().getFirst(),
                sourceMac == null ? defaults.source() : MacAddress.parse(sourceMac),
                destinationMac == null ? defaults.destination() : MacAddress.parse(destinationMac),
                reverseMac == null ? null : MacAddress.parse(reverseMac),
                vlan == null ? OptionalInt.empty() : OptionalInt.of(vlan),
                seed);
    }

    /** The forward traffic, and for both ways the reverse too. That aims at its own rules where it can, and else replies. */
    List<Traffic> load(Directions<RuleSet> rules, boolean bothWays, BuildOptions options) {
        Traffic forward = load(rules.forward(), options);
        if (!bothWays) {
            return List.of(forward);
        }
        if (!source().generated() || rules.reverse().rules().isEmpty()) {
            return List.of(forward, forward.mirrored(rules.reverse()));
        }
        return List.of(forward, rules.identical() ? forward : load(rules.reverse(), options));
    }

    private Traffic load(RuleSet rules, BuildOptions options) {
        List<CompiledPolicy> built = new ArrayList<>();
        try {
            return source().load(
                            rules,
                            () -> {
                                built.add(CompiledPolicy.compile(rules, algorithm, options));
                                return built.getFirst();
                            },
                            new TrafficOptions(seed, protocol, routable));
        } finally {
            built.forEach(CompiledPolicy::close);
        }
    }
}
