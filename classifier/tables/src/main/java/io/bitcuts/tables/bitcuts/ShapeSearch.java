package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.table.BuildOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds a table in each of a few shapes and keeps the cheapest. If none fits, it makes memory dearer and tries again.
 * Every attempt has a limit in proportion to the rules, and one long leaf always fits, so a search always ends.
 */
final class ShapeSearch {
    private static final double DEFAULT_SPFAC = 4;
    private static final double PRICE_PER_BYTE = 0.04;
    /** Memory gets cheaper for rule sets below this size, whose tables stay in the cache anyway. */
    private static final double FULL_PRICE_BYTES = 350_000;

    private static final double LEAST_PRICE_SHARE = 0.25;
    private static final double PRICE_STEP = 2.5;

    /** The size to aim for. */
    private static final Room USUAL = new Room(2.8, 250_000, 2);
    /** Once a table is outside the nearest caches anyway, more room buys little speed, so a dearer price is tried too. */
    private static final Room USUAL_UNCACHED = new Room(2.8, 250_000, 3);

    private static final long UNCACHED_BYTES = 2_000_000;
    /** For rules that the usual size would make slow. This bounds every table. */
    private static final Room AMPLE = new Room(8, 4_000_000, 9);

    /** Above this, one attempt takes seconds, so there is no time for attempts that fail. */
    private static final int MOST_RULES_SEARCHED = 150_000;

    private static final int RATIONED_ROUNDS = 4;
    private static final double UNRATIONED = Double.POSITIVE_INFINITY;

    private static final long MAX_TABLE_BYTES = 1L << 30;
    /** How often an attempt may look at each word of a rule. Usual sets need a tenth of it. */
    private static final long WORK_PER_WORD = 300;

    private static final long WORK_FLOOR = 1_000_000;

    private final Family family;
    private final Box[] boxes;
    private final int[] positions;
    private final int leafRules;
    private final double space;
    private final long leastBytes;
    private final long limitBytes;

    /** A multiple of the least size, plus some bytes, and how many costs to try for it. */
    private record Room(double growth, long extraBytes, int rounds) {}

    /** The positions are those of the rules to store. */
    ShapeSearch(Family family, Box[] boxes, int[] positions, BuildOptions options) {
        this.family = family;
        this.boxes = boxes;
        this.positions = positions;
        this.leafRules = options.binth().orElse(Layout.USUAL_LEAF_RULES);
        this.space = options.spfac().orElse(DEFAULT_SPFAC) / DEFAULT_SPFAC;
        this.leastBytes = TableWriter.leastBytes(family, positions.length);
        this.limitBytes = Math.min(MAX_TABLE_BYTES, options.memoryLimitBytes().orElse(Long.MAX_VALUE));
    }

    TableReader best() {
        if (positions.length <= leafRules) {
            return oneLeaf();
        }
        if (positions.length > MOST_RULES_SEARCHED) {
            return rationed();
        }
        List<Shape> shapes = Shape.candidates(boxes, positions);
        CostModel model = new CostModel(boxes, positions);
        TableReader best = bestWithin(leastBytes < UNCACHED_BYTES ? USUAL : USUAL_UNCACHED, shapes, model);
        if (best == null) {
            best = bestWithin(AMPLE, shapes, model);
        }
        return best == null ? oneLeaf() : best;
    }

    /** One shape, in which each subtree gets a share of the room and ends in longer leaves where that runs out. */
    TableReader rationed() {
        Shape shape = Shape.forManyRules(boxes, positions);
        long roomBytes = Math.min(limitBytes, (long) (space * AMPLE.growth() * leastBytes));
        double spareCopies = ((double) roomBytes / leastBytes - 1) / 2;
        double price = PRICE_PER_BYTE / space * (leastBytes < UNCACHED_BYTES ? 1 : PRICE_STEP);
        TableReader reader = null;
        for (int round = 0; round < RATIONED_ROUNDS && reader == null; round++, spareCopies /= 4, price *= 8) {
            reader = attempt(shape, new CutCosts(family.words(), leafRules, price), roomBytes, 1 + spareCopies);
        }
        return reader == null ? oneLeaf() : reader;
    }

    private @Nullable TableReader bestWithin(Room room, List<Shape> shapes, CostModel model) {
        long roomBytes = Math.min(limitBytes, (long) (space * (room.growth() * leastBytes + room.extraBytes())));
        double price = PRICE_PER_BYTE / space * Math.clamp(leastBytes / FULL_PRICE_BYTES, LEAST_PRICE_SHARE, 1);
        TableReader best = null;
        for (int round = 0; round < room.rounds() && best == null; round++, price *= PRICE_STEP) {
            best = cheapest(shapes, new CutCosts(family.words(), leafRules, price), model, roomBytes);
        }
        return best;
    }

    private TableReader oneLeaf() {
        Shape one = Shape.oneTree(positions);
        TableWriter writer = new TableWriter(family, boxes, one.results(boxes), new WorkLimit(Integer.MAX_VALUE, 0));
        return writer.finish(one.trees().stream().mapToInt(writer::leaf).toArray());
    }

    private @Nullable TableReader cheapest(List<Shape> shapes, CutCosts costs, CostModel model, long roomBytes) {
        TableReader best = null;
        double bestCost = Double.POSITIVE_INFINITY;
        for (Shape shape : shapes) {
            long mostBytes = best == null ? roomBytes : Math.min(roomBytes, model.mostBytesToRival(best));
            TableReader reader = attempt(shape, costs, mostBytes, UNRATIONED);
            double cost = reader == null ? Double.POSITIVE_INFINITY : model.cost(reader);
            if (cost < bestCost) {
                best = reader;
                bestCost = cost;
            }
        }
        return best;
    }

    private @Nullable TableReader attempt(Shape shape, CutCosts costs, long roomBytes, double copiesPerRule) {
        WorkLimit limit = new WorkLimit(roomBytes, WORK_FLOOR + WORK_PER_WORD * family.words() * positions.length);
        TableWriter writer = new TableWriter(family, boxes, shape.results(boxes), limit);
        TreeBuilder builder = new TreeBuilder(boxes, costs, limit, writer);
        try {
            return writer.finish(shape.trees().stream()
                    .mapToInt(
                            tree -> builder.build(tree, NodeRegion.whole(family.words()), copiesPerRule * tree.length))
                    .toArray());
        } catch (WorkLimit.Exceeded tooMuch) {
            return null;
        }
    }
}
