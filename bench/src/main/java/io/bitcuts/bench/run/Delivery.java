package io.bitcuts.bench.run;

import io.bitcuts.reports.page.Report;
import java.io.IOException;

/** Saves and prints a report. */
public interface Delivery {
    void accept(Report report) throws IOException;
}
