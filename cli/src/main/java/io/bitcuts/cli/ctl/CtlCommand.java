package io.bitcuts.cli.ctl;

import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.cli.common.DirectionFlags;
import io.bitcuts.cli.common.RuleFlags;
import io.bitcuts.dataplane.control.ControlClient;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.text.ExitStatus;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "ctl",
        description = "Changes and reads a running dataplane.",
        footer = {
            "  bitcuts ctl --control bitcuts.sock insert 1 'deny tcp 192.0.2.0/24 any eq 22'",
            "  bitcuts ctl --control bitcuts.sock rules > running.rules"
        })
public final class CtlCommand extends BaseCommand {
    @Parameters(
            index = "0",
            paramLabel = "ACTION",
            description = {
                "status                 the totals",
                "rules                  the rules, as a file that loads again",
                "counters               packets and bytes for each rule",
                "connections            those that are tracked",
                "load FILE              replace all rules; - is standard input",
                "insert POSITION RULE   add a rule in ACL or ClassBench syntax",
                "delete POSITION        remove a rule; the first is 1",
                "set add|delete SET MEMBER..   change a set of addresses",
                "capture                frames with their verdicts, as pcapng"
            })
    String action;

    @Parameters(index = "1..*", paramLabel = "ARGUMENT", description = "What the action takes.")
    List<String> arguments = new ArrayList<>();

    @Option(names = "--control", required = true, paramLabel = "SOCKET", description = "The dataplane's socket.")
    Path socket;

    @Option(
            names = "--if-revision",
            paramLabel = "N",
            description = "Refuse the change unless the rules are at this revision, or have this digest.")
    @Nullable
    String expected;

    @Option(
            names = "--direction",
            paramLabel = "forward|reverse",
            description = "Whose rules to show or change, where each direction has its own (default: forward).")
    @Nullable
    Direction direction;

    @Option(names = "--dry-run", description = "Only find out whether the change would be accepted.")
    boolean dryRun;

    @Option(names = "--timeout", paramLabel = "D", description = "How long to wait for an answer (default: 2m).")
    Duration timeout = Duration.ofMinutes(2);

    @Option(names = "--json", description = "Print one JSON object.")
    boolean json;

    @Mixin
    CaptureFlags captureFlags;

    @Mixin
    RuleFlags ruleFlags;

    @Mixin
    DirectionFlags directionFlags;

    @Override
    public Integer call() throws IOException {
        ControlClient client =
                new ControlClient(socket, timeout).withOptions(expected, dryRun).withDirection(direction);
        new CtlActions(client, new CtlPrinter(out(), err(), json), captureFlags, action, arguments)
                .run(ruleFlags.options(), directionFlags.options());
        return ExitStatus.DONE;
    }
}
