package io.bitcuts.algorithms.hsm;

import io.bitcuts.algorithms.common.AlgorithmSettings;
import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.algorithms.common.Ranges;
import io.bitcuts.algorithms.common.RuleLists;
import io.bitcuts.algorithms.common.RuleStore;
import io.bitcuts.algorithms.common.TableBuffer;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableBuilder;
import java.util.List;

/** Searches each field on its own, and joins the results through tables of every combination. */
public final class HsmBuilder implements TableBuilder {
    private static final String NAME = "hsm";

    @Override
    public Table build(Family family, List<Box> boxes, BuildOptions options) {
        AlgorithmSettings.requireNone(NAME, options);
        BuildLimits limits = new BuildLimits(NAME, options);
        TableBuffer buffer = new TableBuffer(limits);
        if (!boxes.stream().allMatch(Ranges::isExact)) {
            RuleStore.write(buffer, family, boxes);
        }
        Mapper.Mapping mapping = new Mapper(family, boxes, limits, buffer).mapAll();
        int[] answers = mapping.classes().stream()
                .mapToInt(rules -> answer(buffer, boxes, rules))
                .toArray();
        return new HsmTable(family, buffer, mapping.stage(), answers);
    }

    private static int answer(TableBuffer buffer, List<Box> boxes, int[] rules) {
        if (rules.length == 0) {
            return Table.NO_MATCH;
        }
        return Ranges.isExact(boxes.get(rules[0])) ? rules[0] : ~RuleLists.write(buffer, rules);
    }
}
