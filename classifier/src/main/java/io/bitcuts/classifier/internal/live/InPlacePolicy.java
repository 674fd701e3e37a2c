package io.bitcuts.classifier.internal.live;

import io.bitcuts.classifier.internal.algorithm.Algorithm;
import io.bitcuts.classifier.internal.key.Family;
import io.bitcuts.classifier.internal.key.KeyBurst;
import io.bitcuts.classifier.internal.policy.Policy;
import io.bitcuts.classifier.internal.rule.Space;
import io.bitcuts.classifier.internal.rule.Verdict;
import io.bitcuts.classifier.internal.table.BuildOptions;
import io.bitcuts.classifier.internal.table.CannotBuildException;
import io.bitcuts.classifier.internal.table.UpdatableTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Decides whole packets with tables that take edits in place. Its verdicts have slots in place of rule numbers. An
 * edit must not overlap a lookup.
 */
final class InPlacePolicy implements Policy, AutoCloseable {
    private final long limitBytes;
    private final Lane[] lanes = new Lane[Family.values().length];
    private RuleList rules;

    /** The algorithm's tables must be {@link UpdatableTable}s. */
    InPlacePolicy(RuleList rules, Algorithm algorithm, BuildOptions options) {
        this.rules = rules;
        this.limitBytes = options.memoryLimitBytes().orElse(Long.MAX_VALUE);
        try {
            for (Family family : Family.values()) {
                Piece[] pieces = rules.pieces(Space.whole(family));
                var boxes = Arrays.stream(pieces).map(Piece::box).toList();
                var table = (UpdatableTable) algorithm.builder().build(family, boxes, options);
                lanes[family.ordinal()] = new Lane(table, pieces, Verdict.of(Verdict.NO_RULE, rules.defaultAction()));
            }
            if (bytes() > limitBytes) {
                throw new CannotBuildException(algorithm + " needs " + bytes() + " bytes, over the memory limit");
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
    boolean edit(RuleList next) {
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
            lanes[family.ordinal()].follow(list.pieces(Space.whole(family)));
        }
    }

    @Override
    public void decide(Space space, KeyBurst keys, int[] verdicts) {
        Lane lane = lanes[space.family().ordinal()];
        lane.table.classify(keys, verdicts);
        for (int index = 0; index < keys.size(); index++) {
            verdicts[index] = lane.verdictOfId[verdicts[index] + 1];
        }
    }

    RuleList rules() {
        return rules;
    }

    long bytes() {
        return Arrays.stream(lanes).mapToLong(lane -> lane.table.bytes()).sum();
    }

    @Override
    public void close() {
        for (Lane lane : lanes) {
            if (lane != null) {
                lane.table.close();
            }
        }
    }

    /** One family's table, and what it holds in match order. */
    private static final class Lane {
        private final UpdatableTable table;
        private final List<Placed> placed = new ArrayList<>();

        /** That of id i at i + 1, after that of no match. */
        private int[] verdictOfId;

        private record Placed(Piece piece, int id, long priority) {}

        Lane(UpdatableTable table, Piece[] pieces, int defaultVerdict) {
            this.table = table;
            verdictOfId = new int[pieces.length + 1];
            verdictOfId[0] = defaultVerdict;
            for (int position = 0; position < pieces.length; position++) {
                placed.add(new Placed(pieces[position], position, UpdatableTable.priorityOf(position)));
                verdictOfId[position + 1] = pieces[position].verdict();
            }
        }

        /** The wanted pieces are those held, with some added or with some removed. */
        @SuppressWarnings("ReferenceEquality") // Equal pieces of one rule are still different pieces.
        void follow(Piece[] wanted) {
            int at = 0;
            while (placed.size() != wanted.length) {
                while (at < Math.min(placed.size(), wanted.length)
                        && placed.get(at).piece() == wanted[at]) {
                    at++;
                }
                if (placed.size() > wanted.length) {
                    table.delete(placed.remove(at).id());
                } else {
                    insert(at, wanted[at], wanted.length - placed.size());
                }
            }
        }

        /** Leaves priorities free for the rest of the {@code run} of pieces that starts with this one. */
        private void insert(int at, Piece piece, int run) {
            long after = at == 0 ? -1 : placed.get(at - 1).priority();
            long before = at == placed.size()
                    ? UpdatableTable.MAX_PRIORITY
                    : placed.get(at).priority();
            long step = Math.min((before - after) / (run + 1L), UpdatableTable.PRIORITY_STEP);
            if (step == 0) {
                throw new CannotBuildException("no priority is free between two rules");
            }
            int id = table.insert(piece.box(), after + step);
            placed.add(at, new Placed(piece, id, after + step));
            if (id + 1 >= verdictOfId.length) {
                verdictOfId = Arrays.copyOf(verdictOfId, 2 * (id + 1));
            }
            verdictOfId[id + 1] = piece.verdict();
        }
    }
}
