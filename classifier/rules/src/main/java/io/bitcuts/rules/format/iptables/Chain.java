package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.model.Action;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One chain of a filter table. */
final class Chain {
    static final List<String> BUILT_IN = List.of("INPUT", "FORWARD", "OUTPUT");

    /** A rule not yet read, with its number among the file's rules. */
    record Line(int rule, int line, String text) {}

    final String name;
    final List<Line> lines = new ArrayList<>();

    @Nullable
    Action policy;

    Chain(String name) {
        this.name = name;
    }

    boolean isBuiltIn() {
        return BUILT_IN.contains(name);
    }
}
