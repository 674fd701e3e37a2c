package io.bitcuts.classifier.internal.algorithm.hsm;

import io.bitcuts.classifier.internal.algorithm.common.Budget;
import io.bitcuts.classifier.internal.algorithm.common.Image;
import io.bitcuts.classifier.internal.algorithm.common.Ranges;
import io.bitcuts.classifier.internal.algorithm.common.RuleLists;
import io.bitcuts.classifier.internal.algorithm.common.RuleStore;
import io.bitcuts.classifier.internal.algorithm.common.Settings;
import io.bitcuts.classifier.internal.key.Box;
import io.bitcuts.classifier.internal.key.Family;
import io.bitcuts.classifier.internal.table.BuildOptions;
import io.bitcuts.classifier.internal.table.Table;
import io.bitcuts.classifier.internal.table.TableBuilder;
import java.util.List;

/** Searches each field on its own, and joins the results through tables of every combination. */
public final class HsmBuilder implements TableBuilder {
    private static final String NAME = "hsm";

    @Override
    public Table build(Family family, List<Box> boxes, BuildOptions options) {
        Settings.requireNone(NAME, options);
        Budget budget = new Budget(NAME, options);
        Image image = new Image(budget);
        if (!boxes.stream().allMatch(Ranges::isExact)) {
            RuleStore.write(image, family, boxes);
        }
        Mapper.Mapping mapping = new Mapper(family, boxes, budget, image).mapAll();
        int[] answers = mapping.classes().stream()
                .mapToInt(rules -> answer(image, boxes, rules))
                .toArray();
        return new HsmTable(family, image, mapping.stage(), answers);
    }

    private static int answer(Image image, List<Box> boxes, int[] rules) {
        if (rules.length == 0) {
            return Table.NO_MATCH;
        }
        return Ranges.isExact(boxes.get(rules[0])) ? rules[0] : ~RuleLists.write(image, rules);
    }
}
