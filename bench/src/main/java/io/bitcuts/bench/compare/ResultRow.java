package io.bitcuts.bench.compare;

import io.bitcuts.reports.compare.CompareResult;
import io.bitcuts.reports.page.Quartiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A {@link CompareResult} while it is being measured. Each list holds samples, of which the median counts. */
public final class ResultRow {
    private final String rules;
    private final String algorithm;
    final List<Double> lookupMpps = new ArrayList<>();
    final List<Double> badCaseMpps = new ArrayList<>();
    final List<Double> buildSeconds = new ArrayList<>();

    @Nullable
    Integer binth;

    @Nullable
    Double spfac;

    @Nullable
    Long tableBytes;

    @Nullable
    Double accessesAvg;

    @Nullable
    Integer accessesMax;

    @Nullable
    Double badCaseAccessesAvg;

    @Nullable
    Double updatesPerSecond;

    boolean updatesInPlace;
    long wrongAnswers;

    @Nullable
    Quartiles spreadOut;

    Map<String, Object> details = Map.of();

    @Nullable
    String error;

    public ResultRow(String rules, String algorithm) {
        this.rules = rules;
        this.algorithm = algorithm;
    }

    public CompareResult toResult(@Nullable ResultRow peer) {
        Double mpps = median(lookupMpps);
        Double peerMpps = peer == null || peer == this ? null : median(peer.lookupMpps);
        return new CompareResult(
                null,
                rules,
                algorithm,
                binth,
                spfac,
                mpps,
                mpps == null || peerMpps == null ? null : mpps / peerMpps,
                median(badCaseMpps),
                tableBytes,
                median(buildSeconds),
                accessesAvg,
                accessesMax,
                badCaseAccessesAvg,
                updatesPerSecond,
                updatesInPlace,
                wrongAnswers,
                spreadOut,
                details,
                error);
    }

    private static @Nullable Double median(List<Double> samples) {
        return samples.isEmpty() ? null : Quartiles.median(samples);
    }
}
