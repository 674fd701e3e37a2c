package io.bitcuts.classifier.internal.policy;

import io.bitcuts.classifier.internal.algorithm.Algorithm;
import io.bitcuts.classifier.internal.rule.RuleSet;
import io.bitcuts.classifier.internal.rule.Space;
import io.bitcuts.classifier.internal.table.BuildOptions;
import io.bitcuts.classifier.internal.table.Table;
import java.util.Arrays;

/** Builds the tables of a rule set. */
final class SpaceTables {
    private SpaceTables() {}

    static Table[] build(RuleSet rules, Algorithm algorithm, BuildOptions options) {
        return Arrays.stream(Space.values())
                .map(space -> {
                    boolean chosen = algorithm == Algorithm.LINEAR
                            || (!space.isLaterFragment()
                                    && !rules.entries(space).isEmpty());
                    return (chosen ? algorithm : Algorithm.BITCUTS)
                            .builder()
                            .build(space.family(), rules.boxes(space), options);
                })
                .toArray(Table[]::new);
    }
}
