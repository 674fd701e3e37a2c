package io.bitcuts.cli.classify;

import io.bitcuts.ports.packet.Parsed;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.table.BuildOptions;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Decides each header of a trace or packet of a capture, under the rules of its direction. */
final class Classification implements AutoCloseable {
    private final Directions<CompiledPolicy> policies;
    private final InsideNetworks inside;

    Classification(Directions<RuleSet> rules, InsideNetworks inside, Algorithm algorithm, BuildOptions options) {
        this.policies = rules.map(own -> CompiledPolicy.compile(own, algorithm, options));
        this.inside = inside;
    }

    void run(Path input, DecisionPrinter printer, Consumer<String> warnings) {
        if (!policies.shared() && inside.isEmpty()) {
            warnings.accept("without --inside, every packet travels forward");
        }
        Inputs.forEach(input, printer::flush, parsed -> printer.print(decide(parsed)), warnings);
        printer.finish();
    }

    private Decision decide(Parsed input) {
        Direction direction = inside.directionOf(input);
        return Decision.of(input, direction, policies.get(direction));
    }

    @Override
    public void close() {
        policies.distinct().forEach(CompiledPolicy::close);
    }
}
