package io.bitcuts.classifier.internal.algorithm.bitcuts;

import io.bitcuts.classifier.internal.key.Box;
import io.bitcuts.classifier.internal.key.Family;
import io.bitcuts.classifier.internal.table.BuildOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds a table in each of a few shapes and keeps the cheapest. If none fits, it makes memory dearer and tries again.
 * Every attempt has a budget in proportion to the rules, and one long leaf always fits, so a search always ends.
 */
final class ShapeSearch {
    private static final double DEFAULT_SPFAC = 4;
    private static final double BASE_PRICE_PER_BYTE = Tune.get("byte", 0.005);
    private static final double PRICE_STEP = 3;
    private static final int PRICE_ROUNDS = 8;

    /** With no limit given, a table may be this many times its least size, plus a floor for small rule sets. */
    private static final int DEFAULT_GROWTH = 5;

    private static final long DEFAULT_FLOOR_BYTES = (long) Tune.get("floor", 300_000);
    private static final long MAX_TABLE_BYTES = 1L << 30;
    /** How often an attempt may look at each word of a rule. Usual sets need a tenth of it. */
    private static final long WORK_PER_WORD = 300;

    private static final long WORK_FLOOR = 1_000_000;

    private final Family family;
    private final Box[] boxes;
    private final int[] positions;
    private final int leafRules;
    private final double firstPrice;
    private final long limitBytes;

    /** The positions are those of the rules to store. */
    ShapeSearch(Family family, Box[] boxes, int[] positions, BuildOptions options) {
        this.family = family;
        this.boxes = boxes;
        this.positions = positions;
        this.leafRules = options.binth().orElse(Layout.BLOCK_RULES);
        double space = options.spfac().orElse(DEFAULT_SPFAC) / DEFAULT_SPFAC;
        this.firstPrice = BASE_PRICE_PER_BYTE / space;
        long leastBytes = ImageWriter.leastBytes(family, positions.length);
        long usualBytes = (long) (Math.max(1, space) * (DEFAULT_GROWTH * leastBytes + DEFAULT_FLOOR_BYTES));
        this.limitBytes = Math.min(
                Math.min(usualBytes, MAX_TABLE_BYTES),
                options.memoryLimitBytes().orElse(Long.MAX_VALUE));
    }

    Image best() {
        if (positions.length > leafRules) {
            List<Shape> shapes = Shape.candidates(boxes, positions);
            CostModel model = new CostModel(boxes, positions);
            for (int round = 0; round < PRICE_ROUNDS; round++) {
                Prices prices = new Prices(family.words(), leafRules, firstPrice * Math.pow(PRICE_STEP, round));
                Image best = cheapest(shapes, prices, model);
                if (best != null) {
                    return best;
                }
            }
        }
        Shape one = Shape.oneTree(positions);
        ImageWriter writer = new ImageWriter(family, boxes, one.results(boxes), new Budget(Integer.MAX_VALUE, 0));
        return writer.finish(one.trees().stream().mapToInt(writer::leaf).toArray());
    }

    private @Nullable Image cheapest(List<Shape> shapes, Prices prices, CostModel model) {
        Image best = null;
        double bestCost = Double.POSITIVE_INFINITY;
        for (Shape shape : shapes) {
            long roomBytes = best == null ? limitBytes : Math.min(limitBytes, model.mostBytesToRival(best));
            Image image = attempt(shape, prices, roomBytes);
            double cost = image == null ? Double.POSITIVE_INFINITY : model.cost(image);
            if (cost < bestCost) {
                best = image;
                bestCost = cost;
            }
        }
        return best;
    }

    private @Nullable Image attempt(Shape shape, Prices prices, long roomBytes) {
        Budget budget = new Budget(roomBytes, WORK_FLOOR + WORK_PER_WORD * family.words() * positions.length);
        ImageWriter writer = new ImageWriter(family, boxes, shape.results(boxes), budget);
        TreeBuilder builder = new TreeBuilder(boxes, prices, budget, writer);
        try {
            return writer.finish(shape.trees().stream()
                    .mapToInt(tree -> builder.build(tree, Cell.whole(family.words())))
                    .toArray());
        } catch (Budget.Exceeded tooMuch) {
            return null;
        }
    }
}
