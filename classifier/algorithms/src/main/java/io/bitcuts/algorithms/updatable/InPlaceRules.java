package io.bitcuts.algorithms.updatable;

import io.bitcuts.rules.InputException;
import io.bitcuts.tables.live.EditableRules;
import io.bitcuts.tables.live.RuleList;
import java.util.concurrent.Executor;
import java.util.function.Function;

/** Edits the tables in place, and builds them anew when they have no room for an edit. */
final class InPlaceRules implements EditableRules {
    private final Function<RuleList, InPlacePolicy> builder;
    private final Executor withoutLookups;
    private InPlacePolicy policy;
    private volatile Revision current;

    InPlaceRules(RuleList rules, Function<RuleList, InPlacePolicy> builder, Executor withoutLookups) {
        this.builder = builder;
        this.withoutLookups = withoutLookups;
        show(builder.apply(rules));
    }

    private void show(InPlacePolicy shown) {
        policy = shown;
        current = new Revision(shown, shown.rules(), shown.bytes());
    }

    @Override
    public Revision current() {
        return current;
    }

    @Override
    public void edit(RuleList next) {
        if (next.conditions().findAny().isPresent()) {
            throw new InputException(
                    "this algorithm edits in place, and takes rules on the five fields alone; load a file that has the rule");
        }
        InPlacePolicy edited = policy;
        withoutLookups.execute(() -> {
            edited.edit(next);
            show(edited);
        });
        if (edited.rules().revision() != next.revision()) {
            InPlacePolicy rebuilt = builder.apply(next);
            withoutLookups.execute(() -> show(rebuilt));
            edited.close();
        }
    }

    @Override
    public void close() {
        policy.close();
    }
}
