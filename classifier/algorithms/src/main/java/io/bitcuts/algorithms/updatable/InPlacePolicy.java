package io.bitcuts.algorithms.updatable;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.live.LiveEntry;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.tables.policy.Policy;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.CannotBuildException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Decides whole packets with tables that take edits in place. Its verdicts have slots in place of rule numbers. An
 * edit must not overlap a lookup.
 */
final class InPlacePolicy implements Policy, AutoCloseable {
    private final long limitBytes;
    private final FamilyTable[] tables = new FamilyTable[Family.values().length];
    private RuleList rules;

    InPlacePolicy(RuleList rules, UpdatableBuilder builder, BuildOptions options) {
        this.rules = rules;
        this.limitBytes = options.memoryLimitBytes().orElse(Long.MAX_VALUE);
        try {
            for (Family family : Family.values()) {
                LiveEntry[] entries = rules.entries(Space.whole(family));
                var boxes = Arrays.stream(entries).map(LiveEntry::box).toList();
                UpdatableTable table = builder.build(family, boxes, options);
                tables[family.ordinal()] =
                        new FamilyTable(table, entries, Verdict.of(Verdict.NO_RULE, rules.defaultAction()));
            }
            if (bytes() > limitBytes) {
                throw new CannotBuildException("the tables need " + bytes() + " bytes, over the memory limit");
            }
        } catch (RuntimeException failure) {
            close();
            throw failure;
        }
    }

    /**
     * Goes on to a revision that one insert or delete made of {@link #rules}.
     *
     * @return false if there is no room in place, in which case nothing has changed
     */
    public boolean edit(RuleList next) {
        try {
            follow(next);
            if (bytes() <= limitBytes) {
                rules = next;
                return true;
            }
        } catch (CannotBuildException noRoom) {
            // Undone below, like an edit that passed the limit.
        }
        follow(rules);
        return false;
    }

    private void follow(RuleList list) {
        for (Family family : Family.values()) {
            tables[family.ordinal()].follow(list.entries(Space.whole(family)));
        }
    }

    @Override
    public void decide(Space space, KeyBurst keys, int[] verdicts) {
        FamilyTable ofFamily = tables[space.family().ordinal()];
        ofFamily.table.classify(keys, verdicts);
        for (int index = 0; index < keys.size(); index++) {
            verdicts[index] = ofFamily.verdictOfId[verdicts[index] + 1];
        }
    }

    public RuleList rules() {
        return rules;
    }

    long bytes() {
        return Arrays.stream(tables)
                .mapToLong(ofFamily -> ofFamily.table.bytes())
                .sum();
    }

    @Override
    public void close() {
        for (FamilyTable ofFamily : tables) {
            if (ofFamily != null) {
                ofFamily.table.close();
            }
        }
    }

    /** One family's table, and what it holds in match order. */
    private static final class FamilyTable {
        private final UpdatableTable table;
        private final List<Placed> placed = new ArrayList<>();

        /** That of id i at i + 1, after that of no match. */
        private int[] verdictOfId;

        private record Placed(LiveEntry entry, int id, long priority) {}

        FamilyTable(UpdatableTable table, LiveEntry[] entries, int defaultVerdict) {
            this.table = table;
            verdictOfId = new int[entries.length + 1];
            verdictOfId[0] = defaultVerdict;
            for (int position = 0; position < entries.length; position++) {
                placed.add(new Placed(entries[position], position, UpdatableTable.priorityOf(position)));
                verdictOfId[position + 1] = entries[position].verdict();
            }
        }

        /** The wanted entries are those held, with some added or with some removed. */
        @SuppressWarnings("ReferenceEquality") // Equal entries of one rule are still different entries.
        void follow(LiveEntry[] wanted) {
            int at = 0;
            while (placed.size() != wanted.length) {
                while (at < Math.min(placed.size(), wanted.length)
                        && placed.get(at).entry() == wanted[at]) {
                    at++;
                }
                if (placed.size() > wanted.length) {
                    table.delete(placed.remove(at).id());
                } else {
                    insert(at, wanted[at], wanted.length - placed.size());
                }
            }
        }

        /** Leaves priorities free for the rest of the {@code run} of entries that starts with this one. */
        private void insert(int at, LiveEntry entry, int run) {
            long after = at == 0 ? -1 : placed.get(at - 1).priority();
            long before = at == placed.size()
                    ? UpdatableTable.MAX_PRIORITY
                    : placed.get(at).priority();
            long step = Math.min((before - after) / (run + 1L), UpdatableTable.PRIORITY_STEP);
            if (step == 0) {
                throw new CannotBuildException("no priority is free between two rules");
            }
            int id = table.insert(entry.box(), after + step);
            placed.add(at, new Placed(entry, id, after + step));
            if (id + 1 >= verdictOfId.length) {
                verdictOfId = Arrays.copyOf(verdictOfId, 2 * (id + 1));
            }
            verdictOfId[id + 1] = entry.verdict();
        }
    }
}
