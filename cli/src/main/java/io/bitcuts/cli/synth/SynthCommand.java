package io.bitcuts.cli.synth;

import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.synth.Synth;
import io.bitcuts.text.ExitStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Prints a synthetic rule set. */
@Command(
        name = "synth",
        description = "Prints a synthetic rule set in ClassBench format. The same flags give the same rules.",
        footer = "  bitcuts synth --kind fw --rules 10000 --seed 7 > fw-10k.rules")
public final class SynthCommand extends BaseCommand {
    @Option(names = "--kind", paramLabel = "acl|fw|ipc", description = "What the rules resemble (default: acl).")
    Synth.Kind kind = Synth.Kind.ACL;

    @Option(names = "--rules", paramLabel = "N", description = "How many rules (default: 1000).")
    int count = 1000;

    @Option(names = "--seed", paramLabel = "S", description = "Chooses among such sets (default: 1).")
    long seed = 1;

    @Option(names = "--ipv6", description = "Make IPv6 rules.")
    boolean ipv6;

    @Override
    public Integer call() {
        // Unlike println, print does not flush each line.
        Synth.lines(kind, ipv6 ? Family.IPV6 : Family.IPV4, count, seed)
                .forEachOrdered(line -> out().print(line + "\n"));
        return ExitStatus.DONE;
    }
}
