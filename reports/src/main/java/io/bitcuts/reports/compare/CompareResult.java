package io.bitcuts.reports.compare;

import io.bitcuts.reports.page.Labels;
import io.bitcuts.reports.page.Quartiles;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One algorithm, or the peer, on one rule file. docs/reports.md explains each key. */
public record CompareResult(
        @Nullable String label,
        String rules,
        String algorithm,
        @Nullable Integer binth,
        @Nullable Double spfac,
        @Nullable Double lookupMpps,
        @Nullable Double peerRatio,
        @Nullable Double badCaseMpps,
        @Nullable Long tableBytes,
        @Nullable Double buildSeconds,
        @Nullable Double accessesAvg,
        @Nullable Integer accessesMax,
        @Nullable Double badCaseAccessesAvg,
        @Nullable Double updatesPerSecond,
        boolean updatesInPlace,
        long wrongAnswers,
        @Nullable Quartiles spreadOut,
        Map<String, Object> details,
        @Nullable String error) {

    /** What tells this row from the others of its rule file. */
    String competitor() {
        return Labels.join(algorithm, label);
    }
}
