package io.bitcuts.reports.compare;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.bitcuts.reports.page.Csv;
import io.bitcuts.reports.page.Host;
import io.bitcuts.reports.page.Labels;
import io.bitcuts.reports.page.Page;
import io.bitcuts.reports.page.Report;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Algorithms side by side.
 *
 * @param sweep results under each pair of BINTH and spfac
 */
public record CompareReport(
        List<Host> hosts, List<Workload> workloads, List<CompareResult> results, List<CompareResult> sweep)
        implements Report {
    public static final String KIND = "compare";

    /**
     * A rule file, and how lookups in it were timed.
     *
     * @param trace the trace's file name, or null for headers drawn inside the rules
     * @param hugePages whether the tables were offered huge pages
     */
    public record Workload(
            @Nullable String label,
            String rules,
            int ruleCount,
            String family,
            @Nullable String trace,
            int headers,
            int rounds,
            double roundSeconds,
            boolean hugePages) {}

    /** For each algorithm, the geometric mean of its ratios to the peer over the files that both could build. */
    @JsonProperty(access = JsonProperty.Access.READ_ONLY)
    public Map<String, Double> peerRatioGeomean() {
        Map<String, Double> means = new LinkedHashMap<>();
        Labels.group(results, CompareResult::competitor).forEach((name, rows) -> {
            Double mean = geometricMean(rows, CompareResult::peerRatio);
            if (mean != null) {
                means.put(name, mean);
            }
        });
        return means;
    }

    static <T> @Nullable Double geometricMean(List<T> rows, Function<T, @Nullable Double> value) {
        double meanLog = rows.stream()
                .map(value)
                .filter(Objects::nonNull)
                .mapToDouble(Math::log)
                .average()
                .orElse(Double.NaN);
        return Double.isFinite(meanLog) ? Math.exp(meanLog) : null;
    }

    public long wrongAnswers() {
        return allRows().stream().mapToLong(CompareResult::wrongAnswers).sum();
    }

    List<CompareResult> allRows() {
        return Stream.concat(results.stream(), sweep.stream()).toList();
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public Page page() {
        return new ComparePage(this).page();
    }

    @Override
    public Csv csv() {
        return Csv.of("""
                rules algorithm lookupMpps tableBytes buildSeconds accessesAvg accessesMax peerRatio badCaseMpps
                badCaseAccessesAvg updatesPerSecond updatesInPlace wrongAnswers binth spfac spreadOut.q1
                spreadOut.median spreadOut.q3 error label""", allRows());
    }
}
