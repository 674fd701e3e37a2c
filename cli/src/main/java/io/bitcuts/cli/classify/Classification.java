package io.bitcuts.cli.classify;

import io.bitcuts.dataplane.connections.Playback;
import io.bitcuts.dataplane.connections.TrackingOptions;
import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.packet.PacketParser;
import io.bitcuts.ports.packet.Parsed;
import io.bitcuts.ports.packet.Reason;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.trace.TraceLine;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.table.BuildOptions;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Decides each header of a trace or packet of a capture, under the rules of its direction. */
final class Classification implements AutoCloseable {
    private final Directions<CompiledPolicy> policies;
    private final InsideNetworks inside;
    private final Playback playback;
    private final PacketParser parser = new PacketParser();

    Classification(
            Directions<RuleSet> rules,
            InsideNetworks inside,
            Algorithm algorithm,
            BuildOptions options,
            TrackingOptions tracking) {
        this.policies = rules.map(own -> CompiledPolicy.compile(own, algorithm, options));
        this.inside = inside;
        this.playback = new Playback(policies, tracking);
    }

    void run(Path input, DecisionPrinter printer, Consumer<String> warnings) {
        if (!policies.shared() && inside.isEmpty()) {
            warnings.accept("without --inside, every packet travels forward");
        }
        Inputs.forEach(
                input,
                printer::flush,
                line -> printer.print(decide(line)),
                packet -> printer.print(decide(packet)),
                warnings);
        printer.finish();
    }

    private Decision decide(TraceLine line) {
        Parsed input = new Parsed.Keyed(Space.whole(line.key().family()), line.key(), false);
        Direction direction = inside.directionOf(input);
        return Decision.of(
                input,
                direction,
                playback.decide(direction, line),
                policies.get(direction).rules());
    }

    private Decision decide(CapturedPacket packet) {
        Parsed input = parser.parse(packet);
        Direction direction = inside.directionOf(input);
        CompiledPolicy policy = policies.get(direction);
        boolean untrackable = playback.tracks() && input instanceof Parsed.Keyed keyed && keyed.flagsMissing();
        return switch (untrackable ? new Parsed.Keyless(Reason.SNAPPED) : input.under(policy)) {
            case Parsed.Keyless keyless -> Decision.of(keyless, direction);
            case Parsed.Keyed keyed ->
                Decision.of(keyed, direction, playback.decide(direction, keyed, packet), policy.rules());
        };
    }

    @Override
    public void close() {
        policies.distinct().forEach(CompiledPolicy::close);
    }
}
