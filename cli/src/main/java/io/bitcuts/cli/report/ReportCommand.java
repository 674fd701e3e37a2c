package io.bitcuts.cli.report;

import io.bitcuts.cli.common.BaseCommand;
import io.bitcuts.reports.page.Report;
import io.bitcuts.reports.saved.Merger;
import io.bitcuts.reports.saved.SavedReport;
import io.bitcuts.text.ExitStatus;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "report",
        description = "Merges and compares saved results of bench, compare or trafficgen.",
        footer = "  bitcuts report before/ after/ --out both/")
public final class ReportCommand extends BaseCommand {
    @Parameters(arity = "1..*", paramLabel = "RESULT", description = "A saved JSON result, or the folder of one.")
    List<Path> files;

    @Option(
            names = "--label",
            split = ",",
            paramLabel = "NAME",
            description = "A name for each result (default: their paths, where results need telling apart).")
    List<String> labels = new ArrayList<>();

    @Option(
            names = "--workers",
            split = ",",
            paramLabel = "N",
            description = "For each trafficgen result, how many workers the device ran.")
    List<Integer> workers = new ArrayList<>();

    @Mixin
    ReportFlags reportFlags;

    @Override
    public Integer call() throws IOException {
        reportFlags.refuseToOverwrite(files.stream().map(SavedReport::fileOf).toList());
        Report merged = Merger.mergeFiles(files, labels, workers);
        reportFlags.prepare();
        reportFlags.deliver(merged, out(), err());
        return ExitStatus.DONE;
    }
}
