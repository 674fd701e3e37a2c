package io.bitcuts.reports.traffic;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.bitcuts.reports.result.ConnectionsResult;
import io.bitcuts.reports.result.Latency;
import io.bitcuts.reports.result.Limit;
import io.bitcuts.reports.result.LineRate;
import io.bitcuts.reports.result.LoadResult;
import io.bitcuts.reports.result.Rfc2544Result;
import io.bitcuts.reports.result.Setup;
import io.bitcuts.reports.result.SizeResult;
import io.bitcuts.reports.result.SizeResult.LatencyAtLoad;
import io.bitcuts.reports.result.SizeResult.Trial;
import io.bitcuts.text.Text;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a device did at one frame size: under one load, or in the best trial of an RFC 2544 search.
 *
 * @param mpps the rate that the device handled, correct denials included
 * @param passed whether the loss was within the tolerance, which for a plain load is none
 * @param conclusive whether the test ran to its end
 */
record DeviceResult(
        Setup setup,
        String test,
        String size,
        double frameBytes,
        @Nullable Double askedMpps,
        @JsonProperty("handledMpps") double mpps,
        long sent,
        long expected,
        long lost,
        long leaked,
        boolean passed,
        boolean conclusive,
        Limit limitedBy,
        @Nullable Latency latencyNs,
        @Nullable Latency transitNs,
        @Nullable Double backToBackFrames,
        @Nullable ConnectionsResult connections) {
    static final String LOAD = "load";

    /** A paced load is measured a hair under what was asked for. */
    private static final double MET_PERCENT = 99.5;

    static DeviceResult of(LoadResult load) {
        return new DeviceResult(
                load.setup(),
                LOAD,
                load.size(),
                load.frameBytes(),
                load.askedMpps(),
                load.handledMpps(),
                load.sent(),
                load.expected(),
                load.lost(),
                load.leaked(),
                load.lost() == 0,
                !load.interrupted(),
                load.limitedBy(),
                sampled(load.latencyNs()),
                sampled(load.transitNs()),
                null,
                load.connections());
    }

    static DeviceResult of(Rfc2544Result tests, SizeResult size) {
        Optional<Trial> best =
                size.search().stream().filter(Trial::passed).max(Comparator.comparingDouble(Trial::mpps));
        Optional<LatencyAtLoad> fullest =
                size.latency().stream().max(Comparator.comparingInt(LatencyAtLoad::throughputPercent));
        return new DeviceResult(
                tests.setup(),
                TrafficReport.RFC_2544_KIND,
                size.size(),
                size.frameBytes(),
                size.search().stream()
                        .map(Trial::askedMpps)
                        .max(Double::compare)
                        .orElse(null),
                size.throughput().mpps(),
                best.map(Trial::sent).orElse(0L),
                best.map(Trial::expected).orElse(0L),
                best.map(Trial::lost).orElse(0L),
                // The loss curve starts with a trial of the search.
                Stream.concat(size.search().stream(), size.lossCurve().stream().skip(1))
                        .mapToLong(Trial::leaked)
                        .sum(),
                best.isPresent(),
                size.throughput().complete(),
                size.throughput().limitedBy(),
                fullest.isPresent() ? sampled(fullest.get().latencyNs()) : null,
                fullest.isPresent() ? sampled(fullest.get().transitNs()) : null,
                size.backToBack() == null ? null : size.backToBack().frames(),
                null);
    }

    private static @Nullable Latency sampled(@Nullable Latency latency) {
        return latency != null && latency.samples() > 0 ? latency : null;
    }

    /** RFC 2544 times a frame from when it was sent, and reports the average. A report of 1.0.0 has no such times. */
    boolean leadsWithTransit() {
        return !test.equals(LOAD) && transitNs != null;
    }

    @Nullable
    Latency leadingLatency() {
        return leadsWithTransit() ? transitNs : latencyNs;
    }

    @JsonProperty("handledGbpsL1")
    double gbpsL1() {
        return LineRate.gbpsL1(mpps, frameBytes);
    }

    @JsonProperty("handledGbpsL2")
    double gbpsL2() {
        return LineRate.gbpsL2(mpps, frameBytes);
    }

    @JsonProperty
    double linePercent() {
        return 100 * gbpsL1() / setup.capacityGbps();
    }

    @JsonProperty
    double lossPercent() {
        return expected == 0 ? 0 : 100.0 * lost / expected;
    }

    boolean lostAll() {
        return expected > 0 && lost == expected;
    }

    boolean metLine() {
        return passed && linePercent() >= MET_PERCENT;
    }

    boolean triedLine() {
        return askedMpps == null || 100 * LineRate.gbpsL1(askedMpps, frameBytes) / setup.capacityGbps() >= MET_PERCENT;
    }

    String frames() {
        return size.matches("[0-9]+") ? size + "-byte frames" : size.toUpperCase(Locale.ROOT) + " frames";
    }

    @Nullable
    String cores() {
        Integer workers = setup.deviceWorkers();
        return workers == null ? null : Text.count(workers, "core");
    }
}
