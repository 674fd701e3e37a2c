package io.bitcuts.reports.saved;

import io.bitcuts.reports.bench.BenchReport;
import io.bitcuts.reports.compare.CompareReport;
import io.bitcuts.reports.page.Report;
import io.bitcuts.reports.traffic.TrafficReport;
import java.util.List;

/** A family of reports that can be merged. Each is an object of lists, so merging joins the lists. */
enum ReportKind {
    BENCH(BenchReport.class, "runs", "/rules /port /algorithm /traffic /workers /frameBytes /label"),
    COMPARE(CompareReport.class, "results", "/rules /algorithm /label"),
    TRAFFICGEN(
            TrafficReport.class,
            "loads rfc2544",
            "/setup/rules /setup/port /setup/algorithm /setup/traffic /setup/deviceWorkers /setup/label /size /askedMpps"
                    + " /connections/asked");

    private final Class<? extends Report> type;
    private final String rowLists;
    private final String subject;

    ReportKind(Class<? extends Report> type, String rowLists, String subject) {
        this.type = type;
        this.rowLists = rowLists;
        this.subject = subject;
    }

    Class<? extends Report> type() {
        return type;
    }

    /** The keys of the lists of measurements. */
    List<String> rowLists() {
        return List.of(rowLists.split(" "));
    }

    /** JSON pointers to what says which thing a row measured. */
    List<String> subject() {
        return List.of(subject.split(" "));
    }
}
