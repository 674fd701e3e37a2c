package io.bitcuts.algorithms.updatable;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.live.EditableRules;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.TableBuilder;
import java.util.List;
import java.util.concurrent.Executor;

/** An algorithm whose tables take edits in place. */
public interface UpdatableBuilder extends TableBuilder, EditableRules.Source {
    @Override
    UpdatableTable build(Family family, List<Box> boxes, BuildOptions options);

    @Override
    default EditableRules open(RuleList rules, BuildOptions options, Executor withoutLookups) {
        return new InPlaceRules(rules, list -> new InPlacePolicy(list, this, options), withoutLookups);
    }
}
