package io.bitcuts.reports.compare;

import static io.bitcuts.reports.page.Grid.number;
import static io.bitcuts.reports.page.Grid.text;

import io.bitcuts.reports.compare.CompareReport.Workload;
import io.bitcuts.reports.page.Baseline;
import io.bitcuts.reports.page.Grid;
import io.bitcuts.reports.page.Host;
import io.bitcuts.reports.page.Labels;
import io.bitcuts.reports.page.Page;
import io.bitcuts.reports.page.Page.Fact;
import io.bitcuts.reports.page.Page.Notes;
import io.bitcuts.reports.page.Page.Section;
import io.bitcuts.text.Text;
import io.bitcuts.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lays out a comparison. */
final class ComparePage {
    private static final Notes METHOD = new Notes(List.of(
            "A lookup rate is that of one pinned core classifying headers from memory in bursts of 64. It is not a"
                    + " wire rate. They are timed in short alternating rounds, and each rate is the median round.",
            "An algorithm's bad case has headers for each leaf of its own table. Every answer, on the trace and on"
                    + " the bad case, was checked against a linear scan of the rules.",
            "Accesses are the nodes read plus the rules tested, as the BitCuts paper counts them; the tuned bitcuts"
                    + " tests a vector block of rules in one. The average is over the trace.",
            "Memory is that of the table for whole packets of the trace's IP version, rules included. A dataplane adds"
                    + " a table for later fragments, which the papers and rte_acl do not know.",
            "An update is one insertion or deletion. Where a table cannot change in place, it is a rebuild.",
            "Spread-out is, for each inner node of a tree, the rules of its fullest child as a share of its own."
                    + " Lower is better."));

    private final CompareReport report;
    private final Map<String, List<CompareResult>> byRules;

    ComparePage(CompareReport report) {
        this.report = report;
        this.byRules = Labels.group(report.results(), CompareResult::rules);
    }

    Page page() {
        ComparePlots plots = new ComparePlots(report);
        List<Section> sections = new ArrayList<>();
        sections.add(Section.everywhere("Results", results(), notes()));
        if (byRules.size() > 1) {
            sections.add(Section.everywhere("Geometric means over the rule files", means()));
        }
        byRules.forEach((rules, rows) -> sections.add(Section.htmlOnly(rules, plots.of(rows))));
        sections.add(Section.everywhere("BINTH against spfac", plots.sweep(), sweep()));
        sections.add(Section.htmlOnly("The tables", details()));
        sections.add(Section.htmlOnly("How this was measured", Host.facts(report.hosts()), workloads(), METHOD));
        String subject = byRules.size() == 1 ? byRules.keySet().iterator().next() : byRules.size() + " rule files";
        return new Page("Lookups on " + subject, new CompareAnswer(report).answer(), sections);
    }

    private Grid results() {
        List<CompareResult> rows = report.results();
        Baseline<CompareResult> first = new Baseline<>(
                rows, CompareResult::label, row -> List.of(row.rules(), row.algorithm()), CompareResult::lookupMpps);
        return Grid.of(
                rows,
                List.of(
                        text("rules", Labels.ifVaries(rows, CompareResult::rules)),
                        text("algorithm", CompareResult::algorithm),
                        text("result", CompareResult::label),
                        number("Mpps", row -> row.error() == null ? Text.rate(row.lookupMpps()) : "failed"),
                        number("vs first", first::ratio),
                        number("vs peer", row -> Text.ratio(row.peerRatio())),
                        number("bad case", row -> Text.rate(row.badCaseMpps())),
                        number("accesses", row -> Text.fixed(row.accessesAvg(), 1)),
                        number("worst", row -> Text.count(row.accessesMax())),
                        number("memory", ComparePage::memory),
                        number("build", row -> Text.seconds(row.buildSeconds())),
                        number("updates/s", ComparePage::updates),
                        number("WRONG", row -> row.wrongAnswers() > 0 ? Text.count(row.wrongAnswers()) : "")));
    }

    private Grid sweep() {
        List<CompareResult> rows = report.sweep();
        return Grid.of(
                rows,
                List.of(
                        text("rules", Labels.ifVaries(rows, CompareResult::rules)),
                        text("algorithm", CompareResult::competitor),
                        number("BINTH", row -> Text.count(row.binth())),
                        number("spfac", row -> Text.count(row.spfac())),
                        number("Mpps", row -> Text.rate(row.lookupMpps())),
                        number("accesses", row -> Text.fixed(row.accessesAvg(), 1)),
                        number("worst", row -> Text.count(row.accessesMax())),
                        number("memory", ComparePage::memory),
                        number("build", row -> Text.seconds(row.buildSeconds())),
                        text("not built", CompareResult::error)));
    }

    private static @Nullable String memory(CompareResult row) {
        return row.tableBytes() == null ? null : Units.formatBytes(row.tableBytes());
    }

    private static @Nullable String updates(CompareResult row) {
        Double rate = row.updatesPerSecond();
        return rate == null ? null : Text.brief(rate) + (row.updatesInPlace() ? " " : "*");
    }

    private Notes notes() {
        List<String> notes = new ArrayList<>();
        if (report.results().stream().anyMatch(row -> row.updatesPerSecond() != null && !row.updatesInPlace())) {
            notes.add("* An update is a rebuild.");
        }
        for (CompareResult row : report.results()) {
            if (row.error() != null) {
                notes.add(row.competitor() + " failed on " + row.rules() + ": " + row.error());
            }
        }
        notes.add("Rates are in-memory lookups on one core. Memory is the table for whole packets.");
        return new Notes(notes);
    }

    private Grid means() {
        List<List<CompareResult>> groups = List.copyOf(
                Labels.group(report.results(), CompareResult::competitor).values());
        return Grid.of(
                groups,
                List.of(
                        text("geometric mean", rows -> rows.getFirst().competitor()),
                        number(
                                "files built",
                                rows -> Text.count(rows.stream()
                                        .filter(row -> row.error() == null)
                                        .count())),
                        number("Mpps", rows -> Text.rate(CompareReport.geometricMean(rows, CompareResult::lookupMpps))),
                        number(
                                "vs peer",
                                rows -> Text.ratio(CompareReport.geometricMean(rows, CompareResult::peerRatio))),
                        number("least vs peer", rows -> Text.ratio(leastRatio(rows)))));
    }

    private static @Nullable Double leastRatio(List<CompareResult> rows) {
        return rows.stream()
                .map(CompareResult::peerRatio)
                .filter(Objects::nonNull)
                .min(Double::compare)
                .orElse(null);
    }

    private Page.Facts details() {
        return new Page.Facts(report.results().stream()
                .map(row -> new Fact(
                        Labels.join(byRules.size() > 1 ? row.rules() : null, row.competitor()),
                        Labels.describe(row.details())))
                .filter(fact -> !fact.value().isEmpty())
                .toList());
    }

    private Grid workloads() {
        return Grid.<Workload>of(
                report.workloads(),
                List.of(
                        text("rules", Workload::rules),
                        text("result", Workload::label),
                        number("rule count", each -> Text.count(each.ruleCount())),
                        text("trace", each -> Objects.requireNonNullElse(each.trace(), "drawn inside the rules")),
                        number("headers", each -> Text.count(each.headers()) + " " + each.family()),
                        number("rounds", each -> each.rounds() + " of " + Text.seconds(each.roundSeconds())),
                        text("pages", each -> each.hugePages() ? "huge, where granted" : "plain")));
    }
}
