package io.bitcuts.dataplane.status;

import io.bitcuts.text.Text;
import io.bitcuts.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A dataplane's totals, for people. */
public final class StatusText {
    private static final int SHOWN_DIGEST_CHARACTERS = 12;

    private StatusText() {}

    public static List<String> lines(Status status) {
        List<String> lines = new ArrayList<>();
        String active = status.received() == 0 ? "" : " in " + Text.seconds(status.activeSeconds());
        lines.add(line("received", Text.count(status.received()) + active));
        lines.add(line("permitted", Text.count(status.permitted())));
        lines.add(line("denied", Text.count(status.denied()) + reasons(status.deniedBy())));
        lines.add(line("transmitted", Text.count(status.transmitted())));
        lines.add(line("dropped", Text.count(status.permitted() - status.transmitted()) + reasons(status.dropped())));
        lines.add(line("rules", rules(status)));
        connections(status).ifPresent(lines::add);
        if (status.ports().size() > 1) {
            status.directions()
                    .forEach((name, own) ->
                            lines.add(line(name, direction(own, status.rules().shared()))));
        }
        for (int index = 0; index < status.workers().size(); index++) {
            Status.OfWorker worker = status.workers().get(index);
            lines.add(line(
                    "worker " + index,
                    "CPU " + worker.cpu() + ", " + Text.rate(worker.mpps()) + " Mpps, " + Text.percent(worker.busy())
                            + " busy"));
        }
        lines.add(line("stalls", stalls(status.stallsNs())));
        for (int index = 0; index < status.ports().size(); index++) {
            lines.add(line("port " + index, port(status.ports().get(index))));
        }
        return lines;
    }

    private static String direction(Status.OfDirection own, boolean sharedRules) {
        return Text.count(own.received()) + " received, " + Text.count(own.permitted()) + " permitted, "
                + Text.count(own.denied()) + " denied" + reasons(own.deniedBy())
                + (sharedRules ? "" : "; " + Text.count(own.ruleCount(), "rule") + " from " + own.rulesName());
    }

    public static String rules(Status status) {
        Status.Rules rules = status.rules();
        String edits = rules.editsSinceLoad() == 0 ? "" : " and " + Text.count(rules.editsSinceLoad(), "live edit");
        return Text.count(status.ruleCount()) + " from " + rules.name() + edits + "; revision " + rules.revision()
                + ", digest " + rules.digest().substring(0, SHOWN_DIGEST_CHARACTERS) + ", " + rules.algorithm() + ", "
                + Units.formatBytes(rules.tableBytes());
    }

    /** A whole line, if connections are tracked. */
    public static Optional<String> connections(Status status) {
        return Optional.ofNullable(status.connections())
                .map(table -> line(
                        "connections",
                        Text.count(table.tracked()) + " of " + Text.count(table.capacity()) + "; "
                                + Text.count(table.opened()) + " opened, " + Text.count(table.evicted()) + " evicted, "
                                + Text.count(table.refused()) + " refused, " + Text.count(table.ended())
                                + " ended by changes"));
    }

    public static String stalls(Status.Stalls stalls) {
        String count = Text.count(stalls.count()) + " of " + Text.nanoseconds(stalls.threshold()) + " or more";
        return stalls.count() == 0 ? count : count + ", the longest " + Text.nanoseconds(stalls.max());
    }

    public static String port(Status.OfPort port) {
        return port.description() + (port.linkUp() ? "" : ", link down") + reasons(port.deviceCounters());
    }

    public static String rule(String text) {
        return Text.printable(text.replace('\t', ' '));
    }

    public static String line(String label, String text) {
        return "%-12s %s".formatted(label, Text.printable(text));
    }

    /** The counts that are not zero. */
    public static String reasons(Map<String, Long> counts) {
        String named = counts.entrySet().stream()
                .filter(count -> count.getValue() != 0)
                .map(count -> count.getKey() + " " + Text.count(count.getValue()))
                .collect(Collectors.joining(", "));
        return named.isEmpty() ? "" : " (" + named + ")";
    }
}
