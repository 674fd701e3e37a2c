package io.bitcuts.reports.traffic;

import io.bitcuts.reports.page.Host;
import io.bitcuts.reports.page.Page.Answer;
import io.bitcuts.reports.page.Page.Fact;
import io.bitcuts.reports.page.Page.Tone;
import io.bitcuts.reports.result.ConnectionsResult;
import io.bitcuts.reports.result.Latency;
import io.bitcuts.reports.result.Limit;
import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.result.Rfc2544Result;
import io.bitcuts.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Says whether line rate was met with the smallest frames, on how many cores, and with what loss and latency. */
final class TrafficAnswer {
    private TrafficAnswer() {}

    static Answer of(TrafficReport report, RunNames names) {
        List<DeviceResult> all = report.outcomes();
        String wrong = wrongVerdicts(report);
        if (all.isEmpty()) {
            return new Answer(Tone.BAD, wrong + "No test was finished.", List.of());
        }
        DeviceResult lead = lead(all);
        String series = names.series(lead.setup());
        String sentence = wrong
                + (series.isEmpty() ? "" : series + ": ")
                + (lead.connections() == null ? "" : lead.connections().sentence() + " ")
                + rate(lead)
                + limit(lead)
                + larger(lead, all)
                + Host.caveat(report.hosts());
        Tone tone = lead.metLine() ? Tone.GOOD : Tone.PLAIN;
        return new Answer(wrong.isEmpty() && !lead.lostAll() ? tone : Tone.BAD, sentence, figures(lead));
    }

    /** Of the outcomes with the smallest frames, the one that met the line on the fewest cores, or else the fastest. */
    private static DeviceResult lead(List<DeviceResult> all) {
        String size = all.stream()
                .min(Comparator.comparingDouble(DeviceResult::frameBytes))
                .orElseThrow()
                .size();
        List<DeviceResult> hardest =
                all.stream().filter(each -> each.size().equals(size)).toList();
        return hardest.stream()
                .filter(DeviceResult::metLine)
                .min(Comparator.comparingInt(
                        each -> Objects.requireNonNullElse(each.setup().deviceWorkers(), Integer.MAX_VALUE)))
                .or(() -> hardest.stream().max(Comparator.comparingDouble(DeviceResult::mpps)))
                .orElseThrow();
    }

    private static String wrongVerdicts(TrafficReport report) {
        long leaked = report.loads().stream().mapToLong(LoadResult::leaked).sum()
                + report.rfc2544().stream().mapToLong(Rfc2544Result::leaked).sum();
        boolean denied = report.loads().stream().anyMatch(load -> load.wronglyDenied() > 0)
                || report.rfc2544().stream()
                        .anyMatch(tests -> !tests.wrongDenials().isEmpty());
        return (leaked > 0 ? "The device let through " + Text.count(leaked, "frame") + " that the rules deny. " : "")
                + (denied ? "The device dropped every frame of some headers that the rules permit. " : "");
    }

    private static String rate(DeviceResult lead) {
        String line = "Line rate (" + Text.brief(lead.setup().lineGbps()) + " Gbps"
                + (lead.setup().twoWay() ? " each way" : "") + ") was " + verdict(lead) + " with " + lead.frames()
                + (lead.cores() == null ? "" : " on " + lead.cores());
        if (lead.sent() == 0) {
            return line + (lead.test().equals(DeviceResult.LOAD) ? ": no frame was sent." : ": no trial passed.");
        }
        if (lead.lostAll()) {
            return line + ": none of the permitted frames came back.";
        }
        String loss = lead.lost() == 0 ? "no loss" : Text.percent(lead.lossPercent() / 100) + " loss";
        Latency latency = lead.leadingLatency();
        return line + ": " + Text.rate(lead.mpps()) + " Mpps (" + Text.rate(lead.gbpsL1()) + " Gbps), with " + loss
                + (latency == null ? "" : latency(lead, latency)) + "."
                + (lead.expected() == 0
                        ? " The rules are sure to permit none of this traffic, so loss could not show."
                        : "");
    }

    private static String latency(DeviceResult lead, Latency latency) {
        String p99 = Text.nanoseconds(latency.p99());
        return lead.leadsWithTransit()
                ? " and an average latency of " + Text.nanoseconds(latency.mean()) + " (p99 " + p99 + ")"
                : " and a p99 latency of " + p99;
    }

    private static String verdict(DeviceResult lead) {
        if (lead.metLine()) {
            return "met";
        }
        if (!lead.triedLine()) {
            return "not tried";
        }
        return lead.limitedBy() == Limit.GENERATOR ? "not offered" : "not met";
    }

    private static String limit(DeviceResult lead) {
        String generator =
                lead.limitedBy() == Limit.GENERATOR ? " The generator was the limit, so the device may do more." : "";
        String memory = lead.setup().port().equals("ring") ? " The link was memory, not a wire." : "";
        return generator + memory + (lead.conclusive() ? "" : " The test was stopped early.");
    }

    private static String larger(DeviceResult lead, List<DeviceResult> all) {
        String sizes = all.stream()
                .filter(DeviceResult::metLine)
                .map(DeviceResult::size)
                .distinct()
                .collect(Collectors.joining(", "));
        return lead.metLine() || sizes.isEmpty() ? "" : " It was met at these frame sizes: " + sizes + ".";
    }

    private static List<Fact> figures(DeviceResult lead) {
        List<Fact> figures = new ArrayList<>();
        figures.add(new Fact("Layer 1, on " + lead.setup().port(), Text.rate(lead.gbpsL1()) + " Gbps"));
        figures.add(new Fact("Share of the line", Text.percent(lead.linePercent() / 100)));
        Integer workers = lead.setup().deviceWorkers();
        if (workers != null) {
            figures.add(new Fact("Device's cores", Text.count(workers)));
        }
        ConnectionsResult connections = lead.connections();
        if (connections != null) {
            figures.add(new Fact("New connections a second", Text.count(connections.perSecond())));
            figures.add(new Fact("Open connections", Text.count(connections.opened())));
        }
        if (lead.expected() > 0) {
            figures.add(new Fact("Loss", Text.percent(lead.lossPercent() / 100)));
        }
        Latency latency = lead.leadingLatency();
        if (latency != null) {
            figures.add(
                    lead.leadsWithTransit()
                            ? new Fact("Average latency", Text.nanoseconds(latency.mean()))
                            : new Fact("Median latency", Text.nanoseconds(latency.p50())));
            figures.add(new Fact("p99 latency", Text.nanoseconds(latency.p99())));
        }
        return figures;
    }
}
