package io.bitcuts.cli.classify;

import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.cli.common.BuildFlags;
import io.bitcuts.cli.common.DirectionFlags;
import io.bitcuts.cli.common.PermitOrDeny;
import io.bitcuts.cli.common.RuleFlags;
import io.bitcuts.cli.common.TrackingFlags;
import io.bitcuts.rules.files.DirectionReader;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.text.ExitStatus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the verdict for each header of a trace or packet of a capture. */
@Command(
        name = "classify",
        description = "Prints the deciding rule and the action for each header of a trace or packet of a capture.",
        footer = "  echo '203.0.113.9 192.0.2.10 40000 443 tcp' | bitcuts classify configs/simple.acl - --explain")
public final class ClassifyCommand extends BaseCommand {
    @Parameters(index = "0", paramLabel = "RULES", description = "The rule file.")
    Path rulesFile;

    @Parameters(index = "1", paramLabel = "INPUT", description = "A trace, pcap or pcapng file; - is standard input.")
    Path input;

    @Option(names = "--algorithm", paramLabel = "A", description = "The classifier (default: bitcuts).")
    Algorithm algorithm = Algorithm.BITCUTS;

    @Option(
            names = "--explain",
            description = "Also show the header, its connection state, and the deciding rule's line and text.")
    boolean explain;

    @Option(names = "--default", paramLabel = "permit|deny", description = "The action when no rule matches.")
    @Nullable
    PermitOrDeny defaultAction;

    @Option(
            names = "--inside",
            paramLabel = "PREFIX",
            split = ",",
            description = "Packets from these sources travel in reverse.")
    List<String> inside = new ArrayList<>();

    @Option(names = "--json", description = "Print one JSON object.")
    boolean json;

    @Mixin
    RuleFlags ruleFlags;

    @Mixin
    DirectionFlags directionFlags;

    @Mixin
    BuildFlags buildFlags;

    @Mixin
    TrackingFlags trackingFlags;

    @Override
    public Integer call() {
        DirectionReader reader = new DirectionReader(
                ruleFlags.options(),
                directionFlags.options(),
                defaultAction == null ? null : defaultAction.action(),
                null);
        Directions<RuleSet> rules = DirectionFlags.load(rulesFile, reader, err());
        DecisionPrinter printer = new DecisionPrinter(out(), rules, !inside.isEmpty(), explain, json);
        try (Classification classification = new Classification(
                rules, new InsideNetworks(inside), algorithm, buildFlags.options(err()), trackingFlags.options())) {
            classification.run(input, printer, warning -> RuleFlags.warn(warning, err()));
        }
        return ExitStatus.DONE;
    }
}
