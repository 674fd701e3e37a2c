package io.bitcuts.tables.live;

import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.policy.Policy;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.TableBuilder;
import java.util.concurrent.Executor;

/** Rules that take inserts and deletes while other threads look up. One thread at a time edits or closes. */
public interface EditableRules extends AutoCloseable {
    /** What lookups go by. The policy's verdicts have the slots of {@code rules} in place of rule numbers. */
    record Revision(Policy policy, RuleList rules, long bytes) {}

    /** A {@link TableBuilder} whose algorithm has its own way to take edits. */
    interface Source {
        /** @param withoutLookups runs a short action on the calling thread, while no lookup runs */
        EditableRules open(RuleList rules, BuildOptions options, Executor withoutLookups);
    }

    /** The algorithm's own way if it has one and no rule has a guard, and otherwise overlays. */
    static EditableRules open(RuleList rules, Algorithm algorithm, BuildOptions options, Executor withoutLookups) {
        if (algorithm.builder() instanceof Source own
                && rules.conditions().findAny().isEmpty()) {
            return own.open(rules, options, withoutLookups);
        }
        return new OverlaidRules(new LiveRules(rules, algorithm, options, mergeFailed -> {}), withoutLookups);
    }

    /** It changes only while no lookup runs. */
    Revision current();

    /** Goes on to a revision that one insert or delete made of the current rules. A refusal changes nothing. */
    void edit(RuleList next);

    /** Frees the tables. The caller makes sure that no lookup is running or will follow. */
    @Override
    void close();
}
