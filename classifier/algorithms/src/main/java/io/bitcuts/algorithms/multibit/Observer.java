package io.bitcuts.algorithms.multibit;

import io.bitcuts.algorithms.multibit.learn.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * Lists the legal moves at a node and describes each by the sizes of the children that it would make. One actor scores
 * every such row, so what it learns about one field holds for the others, in either family.
 */
final class Observer {
    static final int STATE_FEATURES = 10;
    static final int ACTION_FEATURES = 16;

    private static final int SPAN_FEATURES = 6;
    private static final int FULLEST = 4;
    private static final int GROWTH = 5;

    private final Geometry geometry;
    private final int binth;
    private final int[] starts = new int[1 << Move.MAX_CUT_BITS];
    private final int[] ends = new int[1 << Move.MAX_CUT_BITS];
    private final int[] sizes = new int[1 << Move.MAX_CUT_BITS];
    private final int[] byNarrowness = new int[Integer.SIZE + 2];
    private final double[] rows;
    /** A table, since each move takes several logarithms of counts. */
    private final double[] logs = new double[1024];

    private List<Move> moves = new ArrayList<>();

    /** The legal moves, in the order of the observation's rows. */
    record View(List<Move> moves, Observation observation) {}

    Observer(Geometry geometry, int binth) {
        this.geometry = geometry;
        this.binth = binth;
        int maxMoves = geometry.family().fields() * (Move.MAX_CUT_BITS + Move.MAX_PARTITION_BITS);
        this.rows = new double[maxMoves * ACTION_FEATURES];
        Arrays.setAll(logs, StrictMath::log);
    }

    /** An open node always has a move: if its first rule spanned every field, pruning would have made it a leaf. */
    View observe(Node node) {
        moves = new ArrayList<>();
        int count = node.rules().length;
        double[] spanning = new double[geometry.family().fields()];
        Arrays.fill(spanning, 1);
        for (int field : geometry.usedFields()) {
            int freeBits = node.cell().freeBits(field);
            if (freeBits > 0) {
                spanning[field] = (double) countSpanning(node, field, freeBits) / count;
            }
            if (spanning[field] < 1) {
                addCuts(node, field, Math.min(freeBits, Move.MAX_CUT_BITS), spanning[field]);
                addPartitions(node, field, spanning[field]);
            }
        }
        double[] actions = Arrays.copyOf(rows, moves.size() * ACTION_FEATURES);
        return new View(
                moves,
                new Observation(state(node, spanning), DMatrixRMaj.wrap(moves.size(), ACTION_FEATURES, actions)));
    }

    /** Counts where rules start and end among the finest ranges, and gives how many span the field. */
    private int countSpanning(Node node, int field, int freeBits) {
        Arrays.fill(starts, 0);
        Arrays.fill(ends, 0);
        Arrays.fill(byNarrowness, 0);
        PrefixRegion cell = node.cell();
        int shift = Math.max(0, freeBits - Move.MAX_CUT_BITS);
        int spanning = 0;
        for (int rule : node.rules()) {
            long low = geometry.low(rule, field, cell) - cell.low(field);
            long high = geometry.high(rule, field, cell) - cell.low(field);
            starts[(int) (low >>> shift)]++;
            ends[(int) (high >>> shift)]++;
            byNarrowness[Growth.narrowness(low, high, freeBits)]++;
            spanning += high - low == cell.free(field) ? 1 : 0;
        }
        return spanning;
    }

    private void addCuts(Node node, int field, int finestBits, double spanning) {
        for (int bits = 1; bits <= finestBits; bits++) {
            int width = 1 << (finestBits - bits);
            int running = 0;
            for (int child = 0; child < 1 << bits; child++) {
                int ending = 0;
                for (int range = child * width; range < (child + 1) * width; range++) {
                    running += starts[range];
                    ending += ends[range];
                }
                sizes[child] = running;
                running -= ending;
            }
            addRow(node, Move.cut(field, bits), 1 << bits, spanning);
        }
    }

    private void addPartitions(Node node, int field, double spanning) {
        int broad = 0;
        for (int bits = 1; bits <= Move.MAX_PARTITION_BITS && node.partitionsLeft() > 0; bits++) {
            broad += byNarrowness[bits];
            if (byNarrowness[bits] > 0 && broad < node.rules().length) {
                sizes[0] = broad;
                sizes[1] = node.rules().length - broad;
                addRow(node, Move.partition(field, bits), 2, spanning);
            }
        }
    }

    private void addRow(Node node, Move move, int children, double spanning) {
        int count = node.rules().length;
        int fullest = 0;
        int total = 0;
        int openRules = 0;
        int openChildren = 0;
        double squares = 0;
        for (int child = 0; child < children; child++) {
            int size = sizes[child];
            fullest = Math.max(fullest, size);
            total += size;
            squares += (double) size * size;
            openRules += size > binth ? size : 0;
            openChildren += size > binth ? 1 : 0;
        }
        double isPartition = move.isPartition() ? 1 : 0;
        double[] row = {
            1,
            isPartition,
            size(count),
            isPartition * size(count),
            2.0 * fullest / count - 1,
            (log(total) - log(count)) / 2,
            log(fullest) - log(count),
            2 * squares / total / count - 1,
            (log(openRules + binth) - log(count)) / 2,
            log(openChildren + 1) / 2,
            openChildren == 0 ? 1 : 0,
            (move.bits() - 3) / 2.0,
            2 * spanning - 1,
            isPartition * 4 * spanning * (1 - spanning),
            move.field() < geometry.family().sourcePortField() ? 1 : 0,
            node.partitionsLeft() / 3.0
        };
        System.arraycopy(row, 0, rows, moves.size() * ACTION_FEATURES, ACTION_FEATURES);
        moves.add(move);
    }

    private DMatrixRMaj state(Node node, double[] spanning) {
        double bestShare = 1;
        double bestSpread = Double.POSITIVE_INFINITY;
        for (int index = 0; index < moves.size(); index++) {
            if (!moves.get(index).isPartition()) {
                double fullest = rows[index * ACTION_FEATURES + FULLEST];
                bestShare = Math.min(bestShare, fullest);
                bestSpread = Math.min(bestSpread, fullest + rows[index * ACTION_FEATURES + GROWTH]);
            }
        }
        Arrays.sort(spanning);
        int count = node.rules().length;
        double[] state = new double[STATE_FEATURES];
        double[] general = {1, size(count), node.partitionsLeft() / 3.0, bestShare, bestSpread, (double) binth / count};
        System.arraycopy(general, 0, state, 0, SPAN_FEATURES);
        System.arraycopy(spanning, 0, state, SPAN_FEATURES, STATE_FEATURES - SPAN_FEATURES);
        return DMatrixRMaj.wrap(1, STATE_FEATURES, state);
    }

    private double size(int rules) {
        return (log(rules) - log(binth)) / 2 - 1;
    }

    private double log(int count) {
        return count < logs.length ? logs[count] : StrictMath.log(count);
    }
}
