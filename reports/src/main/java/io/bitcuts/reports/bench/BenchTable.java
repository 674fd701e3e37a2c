package io.bitcuts.reports.bench;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one algorithm made of the rules, or why it could not. docs/reports.md explains each key. */
public record BenchTable(
        @Nullable String label,
        String rules,
        int ruleCount,
        String algorithm,
        @Nullable Long tableBytes,
        @Nullable Double buildSeconds,
        @Nullable Long leaves,
        @Nullable Long unreachableLeaves,
        Map<String, Object> details,
        @Nullable String error) {}
