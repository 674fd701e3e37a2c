package io.bitcuts.reports.bench;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.bitcuts.text.Text;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** One point of a sweep. docs/reports.md explains each key. */
public record BenchRun(
        @Nullable String label,
        String rules,
        String port,
        String algorithm,
        String traffic,
        int workers,
        int frameBytes,
        double mpps,
        double gbpsL1,
        double gbpsL2,
        long wrongVerdicts,
        boolean coresShared,
        boolean generatorLimited,
        long frames,
        long lost,
        int headers,
        String link,
        @Nullable List<Double> roundsMpps,
        @Nullable Double lineGbps,
        @Nullable Boolean emulated) {
    /** Rounds that lie further apart than this share of their median measured the host more than the dataplane. */
    private static final double STEADY_RANGE = 0.2;

    private static final double USUAL_LINE_GBPS = 10;

    /** The same share as for the generator, whose paced load is measured a hair under what was asked for. */
    private static final double FULL_LINE = 0.995;

    @JsonProperty
    public double mppsMin() {
        return rounds().min().orElse(mpps);
    }

    @JsonProperty
    public double mppsMax() {
        return rounds().max().orElse(mpps);
    }

    @JsonProperty
    public boolean unsteady() {
        return mppsMax() - mppsMin() > STEADY_RANGE * mpps;
    }

    boolean hasRange() {
        return rounds().count() > 1;
    }

    private DoubleStream rounds() {
        return roundsMpps == null ? DoubleStream.empty() : roundsMpps.stream().mapToDouble(Double::doubleValue);
    }

    /** The rate of the user's own line, or for a link inside a host, that of 10 GbE. */
    double yardstickGbps() {
        return Objects.requireNonNullElse(lineGbps, USUAL_LINE_GBPS);
    }

    String yardstick() {
        return Text.brief(yardstickGbps()) + (lineGbps == null ? " GbE" : " Gbps");
    }

    boolean fillsLine() {
        return gbpsL1 >= yardstickGbps() * (lineGbps == null ? 1 : FULL_LINE);
    }
}
