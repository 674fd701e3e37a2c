package io.bitcuts.cli.report;

import io.bitcuts.classifier.BadInputException;
import io.bitcuts.classifier.internal.algorithm.Algorithm;
import java.util.List;
import java.util.stream.Stream;

/** Reads a list of algorithms. */
public final class Algorithms {
    private Algorithms() {}

    /** The named ones, each once. The name {@code all} stands for every one. */
    public static List<Algorithm> named(List<String> names) {
        if (names.isEmpty()) {
            throw new BadInputException("--algorithm names no algorithm");
        }
        return names.stream()
                .map(String::strip)
                .flatMap(name ->
                        name.equalsIgnoreCase("all") ? Stream.of(Algorithm.values()) : Stream.of(Algorithm.named(name)))
                .distinct()
                .toList();
    }
}
