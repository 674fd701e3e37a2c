package io.bitcuts.reports.bench;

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
        String link) {}
