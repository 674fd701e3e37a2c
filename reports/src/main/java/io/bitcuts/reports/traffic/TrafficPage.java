package io.bitcuts.reports.traffic;

import io.bitcuts.reports.page.Host;
import io.bitcuts.reports.page.Labels;
import io.bitcuts.reports.page.Page;
import io.bitcuts.reports.page.Page.Fact;
import io.bitcuts.reports.page.Page.Facts;
import io.bitcuts.reports.page.Page.Notes;
import io.bitcuts.reports.page.Page.Section;
import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.result.Rfc2544Result;
import io.bitcuts.reports.result.Setup;
import io.bitcuts.reports.result.SizeResult;
import io.bitcuts.text.Text;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lays out the generator's results. */
final class TrafficPage {
    /** Section 26.2 of RFC 2544 has every report state which latency it gives. */
    private static final String LATENCY =
            "Latency runs from when the port took a frame, or from when it was due, until it was back. The second also counts"
                    + " the generator's own stalls; RFC 2544 tests lead with the first. The stamps are taken in software, so the"
                    + " generator's own path is part of it. The device is timed as RFC 1242 times one that stores and"
                    + " forwards, plus the frame's time on each link.";

    private static final Notes METHOD = new Notes(List.of(
            "Throughput counts the frames that the device handled: those that came back, and those that the rules"
                    + " deny. A frame is lost if the rules permit it and it did not come back, and leaked if they deny"
                    + " it and it did.",
            "Frame sizes include the FCS. Layer 1 adds 20 bytes of preamble and gap to each frame. Line rate counts as"
                    + " met at 99.5% of it, without loss or within the tolerance of an RFC 2544 test.",
            LATENCY,
            "The host named here is the generator's."));

    private final TrafficReport report;
    private final List<Setup> setups;
    private final RunNames names;

    TrafficPage(TrafficReport report) {
        this.report = report;
        this.setups = Stream.concat(
                        report.loads().stream().map(LoadResult::setup),
                        report.rfc2544().stream().map(Rfc2544Result::setup))
                .toList();
        this.names = new RunNames(setups);
    }

    Page page() {
        TrafficTables tables = new TrafficTables(report, names);
        TrafficPlots plots = new TrafficPlots(report, names);
        List<Section> sections = List.of(
                Section.everywhere("Wrong verdicts", tables.wrongVerdicts()),
                Section.htmlOnly("Plots", plots.plots(), plots.notes()),
                Section.everywhere("Connections", tables.connections()),
                Section.everywhere(
                        "Throughput", tables.throughput(), tables.accounts(), tables.directions(), tables.volumes()),
                Section.everywhere("Latency", tables.latency()),
                Section.everywhere("Back-to-back bursts", tables.backToBack()),
                Section.htmlOnly("Trials of the throughput search", tables.trials(SizeResult::search)),
                Section.htmlOnly("Trials of the loss curve", tables.trials(SizeResult::lossCurve)),
                Section.everywhere("Departures from RFC 2544", departures()),
                Section.everywhere("Notes", notes()),
                Section.htmlOnly("How this was measured", setup(), Host.facts(report.hosts()), METHOD));
        String rules = setups.stream().map(Setup::rules).distinct().limit(4).collect(Collectors.joining(", "));
        String title = (report.loads().isEmpty() ? "RFC 2544 tests under " : "Traffic under ") + rules;
        return new Page(title, TrafficAnswer.of(report, names), sections);
    }

    List<Section> searchSections() {
        TrafficTables tables = new TrafficTables(report, names);
        return List.of(
                Section.everywhere("Latency", tables.latency()),
                Section.htmlOnly(
                        "Loss and latency",
                        new TrafficPlots(report, names).lossAndLatency(),
                        new Notes(List.of(LATENCY))),
                Section.everywhere("Back-to-back bursts", tables.backToBack()),
                Section.htmlOnly("Trials of the throughput search", tables.trials(SizeResult::search)),
                Section.htmlOnly("Departures from RFC 2544", departures()),
                Section.everywhere("The generator's notes", notes()));
    }

    private Notes departures() {
        return new Notes(report.rfc2544().stream()
                .flatMap(tests -> tests.departures().stream())
                .distinct()
                .toList());
    }

    /** A note that every run has is given once, without names. */
    private Notes notes() {
        List<Fact> notes = Stream.concat(
                        report.loads().stream().flatMap(load -> named(load.setup(), load.notes())),
                        report.rfc2544().stream().flatMap(tests -> named(tests.setup(), tests.notes())))
                .toList();
        return new Notes(Labels.group(notes, Fact::value).entrySet().stream()
                .map(note -> {
                    String runs =
                            note.getValue().stream().map(Fact::name).distinct().collect(Collectors.joining("; "));
                    boolean everywhere = runs.isEmpty() || note.getValue().size() == setups.size();
                    return everywhere ? note.getKey() : runs + ": " + note.getKey();
                })
                .toList());
    }

    private Stream<Fact> named(Setup setup, List<String> notes) {
        return notes.stream().map(note -> new Fact(names.run(setup), note));
    }

    private Facts setup() {
        Stream<Fact> trials = report.rfc2544().stream()
                .map(tests -> new Fact(
                        "Trials",
                        Text.seconds(tests.trialSeconds()) + " each, passing with a loss of up to "
                                + Text.percent(tests.lossTolerancePercent() / 100)));
        Stream<Fact> durations =
                report.loads().stream().map(load -> new Fact("Duration", Text.seconds(load.seconds())));
        List<Fact> facts = Stream.of(setups.stream().flatMap(TrafficPage::facts), trials, durations)
                .flatMap(each -> each)
                .distinct()
                .toList();
        return new Facts(Labels.group(facts, Fact::name).entrySet().stream()
                .map(same -> new Fact(
                        same.getKey(), same.getValue().stream().map(Fact::value).collect(Collectors.joining("; "))))
                .filter(fact -> !fact.value().isEmpty())
                .toList());
    }

    private static Stream<Fact> facts(Setup setup) {
        String leaves = setup.leaves() == 0
                ? ""
                : " for the " + Text.count(setup.leaves()) + " leaves of " + setup.algorithm() + " ("
                        + Text.count(setup.unreachableLeaves()) + " unreachable)";
        Stream<Fact> facts = Stream.of(
                new Fact("Label", Labels.join(setup.label())),
                new Fact("Rules", setup.rules() + ", " + Text.count(setup.ruleCount(), "rule")),
                new Fact("Traffic", setup.traffic() + ", " + Text.count(setup.headers(), "header") + leaves),
                new Fact(
                        "Protocols",
                        setup.protocols().entrySet().stream()
                                .map(each -> each.getKey() + ": " + Text.count(each.getValue()))
                                .collect(Collectors.joining(", "))),
                new Fact(
                        "Senders",
                        "on CPU " + setup.cores().stream().map(String::valueOf).collect(Collectors.joining(", "))
                                + " with seed " + setup.seed()));
        return Stream.concat(facts, setup.links().stream().map(link -> new Fact("Link", link)))
                .filter(fact -> !fact.value().isEmpty());
    }
}
