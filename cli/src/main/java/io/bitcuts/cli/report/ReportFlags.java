package io.bitcuts.cli.report;

import io.bitcuts.reports.page.Report;
import io.bitcuts.reports.page.ReportFolder;
import io.bitcuts.reports.page.TerminalView;
import io.bitcuts.rules.InputException;
import io.bitcuts.text.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that ends in a report. */
public final class ReportFlags {
    @Option(names = "--out", paramLabel = "DIR", description = "Write report.json, report.csv and report.html there.")
    @Nullable
    Path folder;

    @Option(names = "--json", description = "Print one JSON object in place of the tables.")
    boolean json;

    public @Nullable Path folder() {
        return folder;
    }

    /** Whether the user asked for more than text on the terminal. */
    public boolean given() {
        return json || folder != null;
    }

    /** Refuses a folder that cannot be written. Call it before measuring. */
    public void prepare() {
        if (folder != null) {
            ReportFolder.prepare(folder);
        }
    }

    /** Refuses a folder whose report.json is one of the inputs. */
    void refuseToOverwrite(List<Path> inputs) throws IOException {
        Path target = folder == null ? null : folder.resolve(ReportFolder.JSON);
        for (Path input : inputs) {
            if (target != null && Files.exists(target) && Files.exists(input) && Files.isSameFile(input, target)) {
                throw new InputException(
                        "--out would overwrite " + input + ", which is being read; choose another folder");
            }
        }
    }

    /** Saves the report and prints it. A failure of either does not cost the other. */
    public void deliver(Report report, PrintWriter out, PrintWriter err) throws IOException {
        Path page = null;
        try {
            if (folder != null) {
                page = ReportFolder.prepare(folder).write(report);
            }
        } finally {
            if (json) {
                out.println(ReportFolder.json(report));
            } else {
                TerminalView.print(report.page(), out);
            }
            out.flush();
        }
        if (page != null) {
            err.println("wrote " + Text.printable(page.toString()) + ", with report.json and report.csv beside it");
        }
    }
}
