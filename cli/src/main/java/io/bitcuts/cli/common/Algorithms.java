package io.bitcuts.cli.common;

import io.bitcuts.rules.InputException;
import io.bitcuts.tables.policy.Algorithm;
import java.util.List;
import java.util.stream.Stream;

/** Reads a list of algorithms. */
public final class Algorithms {
    private Algorithms() {}

    /** The named ones, each once. The name {@code all} stands for every one. */
    public static List<Algorithm> named(List<String> names) {
        if (names.isEmpty()) {
            throw new InputException("--algorithm names no algorithm");
        }
        return names.stream()
                .map(String::strip)
                .flatMap(name ->
                        name.equalsIgnoreCase("all") ? Algorithm.all().stream() : Stream.of(Algorithm.named(name)))
                .distinct()
                .toList();
    }
}
