package io.bitcuts.cli.top;

import io.bitcuts.dataplane.rules.RuleTraffic;
import io.bitcuts.dataplane.status.Status;
import io.bitcuts.dataplane.status.StatusText;
import io.bitcuts.reports.page.Grid;
import io.bitcuts.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;

/** What a dataplane did between two readings of its status. */
record StatusDelta(Status before, Status after, RuleTraffic busiest) {
    private double perSecond(ToLongFunction<Status> count) {
        return (count.applyAsLong(after) - count.applyAsLong(before))
                / (after.uptimeSeconds() - before.uptimeSeconds());
    }

    private static long dropped(Status status) {
        return status.permitted() - status.transmitted();
    }

    Map<String, Object> json() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("receivedPps", perSecond(Status::received));
        json.put("permittedPps", perSecond(Status::permitted));
        json.put("deniedPps", perSecond(Status::denied));
        json.put("transmittedPps", perSecond(Status::transmitted));
        json.put("droppedPps", perSecond(StatusDelta::dropped));
        json.put("busiest", busiest);
        json.put("status", after);
        return json;
    }

    List<String> lines() {
        List<String> lines = new ArrayList<>();
        lines.add(StatusText.line("rules", StatusText.rules(after)));
        String bits = ", " + Text.rate(perSecond(Status::receivedBytes) * Byte.SIZE / 1e9) + " Gbps L2";
        lines.add(rate("received", Status::received, bits));
        if (after.ports().size() > 1) {
            after.directions()
                    .keySet()
                    .forEach(name -> lines.add(rate(
                            "  " + name,
                            status -> Objects.requireNonNull(status.directions().get(name))
                                    .received(),
                            "")));
        }
        lines.add(rate("denied", Status::denied, StatusText.reasons(after.deniedBy())));
        lines.add(rate("transmitted", Status::transmitted, ""));
        lines.add(rate("dropped", StatusDelta::dropped, StatusText.reasons(after.dropped())));
        StatusText.connections(after).ifPresent(lines::add);
        lines.add(StatusText.line("stalls", StatusText.stalls(after.stallsNs())));
        for (int index = 0; index < after.workers().size(); index++) {
            Status.OfWorker worker = after.workers().get(index);
            lines.add(StatusText.line(
                    "worker " + index,
                    "%8s pps   CPU %d, %s busy"
                            .formatted(Text.brief(worker.mpps() * 1e6), worker.cpu(), Text.percent(worker.busy()))));
        }
        for (int index = 0; index < after.ports().size(); index++) {
            lines.add(StatusText.line(
                    "port " + index, StatusText.port(after.ports().get(index))));
        }
        lines.add("");
        lines.addAll(rules());
        return lines;
    }

    private String rate(String label, ToLongFunction<Status> count, String more) {
        String total = Text.count(count.applyAsLong(after));
        return StatusText.line(label, "%8s pps   %s in all%s".formatted(Text.brief(perSecond(count)), total, more));
    }

    private List<String> rules() {
        List<RuleTraffic.OfRule> rows = new ArrayList<>(busiest.rules());
        if (busiest.noRule().packets() > 0) {
            rows.add(new RuleTraffic.OfRule(
                    0,
                    0,
                    "(no rule)",
                    busiest.noRule().packets(),
                    busiest.noRule().bytes()));
        }
        if (rows.isEmpty()) {
            return List.of("No rule has counted a packet lately.");
        }
        return Grid.of(
                        rows,
                        List.of(
                                Grid.number("Position", rule -> rule.position() == 0 ? "-" : "" + rule.position()),
                                Grid.number("pps", rule -> Text.brief(rule.packets() / busiest.seconds())),
                                Grid.number("bit/s", rule -> Text.brief(rule.bytes() * Byte.SIZE / busiest.seconds())),
                                Grid.text("Rule", rule -> StatusText.rule(rule.text()))))
                .lines();
    }
}
