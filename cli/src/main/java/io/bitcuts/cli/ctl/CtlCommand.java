package io.bitcuts.cli.ctl;

import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.cli.common.DirectionFlags;
import io.bitcuts.cli.common.RuleFlags;
import io.bitcuts.dataplane.control.ControlClient;
import io.bitcuts.dataplane.rules.Change;
import io.bitcuts.dataplane.rules.RuleTraffic;
import io.bitcuts.dataplane.status.StatusText;
import io.bitcuts.reports.page.Grid;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.text.ByteSources;
import io.bitcuts.text.ExitStatus;
import io.bitcuts.text.Json;
import io.bitcuts.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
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
                "load FILE              replace all rules; - is standard input",
                "insert POSITION RULE   add a rule in ACL or ClassBench syntax",
                "delete POSITION        remove a rule; the first is 1"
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
    RuleFlags ruleFlags;

    @Mixin
    DirectionFlags directionFlags;

    @Override
    public Integer call() throws IOException {
        ControlClient client =
                new ControlClient(socket, timeout).withOptions(expected, dryRun).withDirection(direction);
        switch (action.toLowerCase(Locale.ROOT)) {
            case "status" -> print(taking(0, "", client).status(), StatusText::lines);
            case "counters" -> print(taking(0, "", client).counters(), CtlCommand::table);
            case "rules" -> printRules(taking(0, "", client));
            case "load" -> load(taking(1, " FILE", client), arguments.getFirst());
            case "insert" -> {
                // A rule may come as one argument or as many.
                taking(Math.max(2, arguments.size()), " POSITION RULE", client);
                String rule = String.join(" ", arguments.subList(1, arguments.size()));
                report("inserted rule " + position(), client.insert(position(), rule));
            }
            case "delete" -> {
                Change change = taking(1, " POSITION", client).delete(position());
                report("deleted rule " + position(), change);
            }
            default ->
                throw new InputException(
                        "unknown action '" + action + "'; choose from status, rules, counters, load, insert, delete");
        }
        return ExitStatus.DONE;
    }

    private ControlClient taking(int count, String usage, ControlClient client) {
        if (arguments.size() != count) {
            throw new InputException("write: bitcuts ctl --control SOCKET " + action + usage);
        }
        return client;
    }

    private int position() {
        return Numbers.parseInt(arguments.getFirst(), Integer.MAX_VALUE, "position");
    }

    private void printRules(ControlClient client) {
        if (json) {
            out().println(Json.pretty(client.counters()));
        } else {
            out().print(client.rules());
        }
    }

    private void load(ControlClient client, String file) throws IOException {
        String name = file.equals("-") ? "standard input" : file;
        try (InputStream bytes = file.equals("-") ? System.in : ByteSources.open(Path.of(file))) {
            report("loaded " + name, client.load(name, bytes, ruleFlags.options(), directionFlags.options()));
        }
    }

    private void report(String done, Change change) {
        String what = done + (change.rule() == null ? "" : " (" + StatusText.rule(change.rule()) + ")");
        String line = change.dryRun()
                ? "would have " + what + ", for " + Text.count(change.ruleCount(), "rule")
                : what + "; now " + Text.count(change.ruleCount(), "rule") + ", revision " + change.revision();
        print(change, _ -> List.of(Text.printable(line)));
        change.warnings().forEach(warning -> RuleFlags.warn(Text.printable(warning), err()));
        if (change.discardedEdits() > 0) {
            String edits = Text.count(change.discardedEdits(), "live edit");
            RuleFlags.warn("this load overwrites " + edits + " made since the last one", err());
        }
        if (!change.saved() && !change.dryRun()) {
            RuleFlags.warn("this change will not survive a restart: the dataplane has no --state-dir", err());
        }
    }

    private <T> void print(T result, Function<T, List<String>> asText) {
        out().println(json ? Json.pretty(result) : String.join("\n", asText.apply(result)));
    }

    private static List<String> table(RuleTraffic traffic) {
        List<RuleTraffic.OfRule> rows = new ArrayList<>(traffic.rules());
        rows.add(row("(no rule)", traffic.noRule()));
        rows.add(row("(rules since removed)", traffic.removedRules()));
        return Grid.of(
                        rows,
                        List.of(
                                Grid.number("Position", rule -> rule.position() == 0 ? "" : "" + rule.position()),
                                Grid.number("Packets", rule -> Text.count(rule.packets())),
                                Grid.number("Bytes", rule -> Text.count(rule.bytes())),
                                Grid.text("Rule", rule -> StatusText.rule(rule.text()))))
                .lines();
    }

    private static RuleTraffic.OfRule row(String label, RuleTraffic.Sum sum) {
        return new RuleTraffic.OfRule(0, 0, label, sum.packets(), sum.bytes());
    }
}
