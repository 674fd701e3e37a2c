package io.bitcuts.algorithms.multibit;

import io.bitcuts.algorithms.bitforest.BitNode;
import io.bitcuts.algorithms.bitforest.FlatForest;
import io.bitcuts.algorithms.common.AlgorithmSettings;
import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.CannotBuildException;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableBuilder;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Trains or loads a decision tree, and collapses it into a multibit trie. An access is a node or a rule. */
public final class MultibitBuilder implements TableBuilder {
    private static final String NAME = "multibit-rl";
    private static final int PAPER_BINTH = 16;
    private static final int PAPER_GROUP_BINTH = 40;
    private static final double DEFAULT_SPFAC = 16;
    private static final double BALANCED_DEPTH_WEIGHT = 0.75;
    /** The rest of the time budget is for laying out the table. */
    private static final double TRAINING_SHARE = 0.8;
    /** By default a set of up to 1,000 rules gets the most rollouts, and a larger one about as much work. */
    private static final int MOST_DEFAULT_ROLLOUTS = 640;

    private static final int LEAST_DEFAULT_ROLLOUTS = 64;
    private static final int MAX_ROLLOUTS = 10_000_000;
    /** The directory of at most eight trees, the empty list and alignment. */
    private static final int SLACK_BYTES = 128;

    @Override
    public Table build(Family family, List<Box> boxes, BuildOptions options) {
        long startNs = System.nanoTime();
        BuildLimits limits = new BuildLimits(NAME, options);
        AlgorithmSettings settings = new AlgorithmSettings(
                NAME, options, "objective", "rollouts", "seed", "policy", "group-binth", "save", "load");
        int groupBinth = settings.integer("group-binth", PAPER_GROUP_BINTH, 1, Integer.MAX_VALUE);
        Trainer.Plan plan = plan(settings, family, boxes.size(), limits);
        Optional<SavedTree> save = settings.text("save").map(name -> new SavedTree(name, family, boxes));
        Optional<SavedTree> load = settings.text("load").map(name -> new SavedTree(name, family, boxes));
        save.ifPresent(SavedTree::checkWritable);

        Geometry geometry = new Geometry(family, boxes);
        Map<String, Object> facts = new LinkedHashMap<>();
        Growth growth =
                load.isPresent() ? load.get().load(geometry, limits) : train(geometry, plan, options, startNs, facts);
        save.ifPresent(file -> file.save(growth));
        Costs.Cost cost = new Costs(growth).of(growth.root());
        facts.put("reward", -cost.penalty(plan.depthWeight()));
        // The layout has a clock of its own, so that a stall at the end does not lose a finished training.
        return layOut(family, boxes, growth, groupBinth, new BuildLimits(NAME, options), facts);
    }

    private static Trainer.Plan plan(AlgorithmSettings settings, Family family, int rules, BuildLimits limits) {
        long ruleBytes = 2L * Long.BYTES * family.words() * rules;
        limits.checkBytes(ruleBytes);
        double depthWeight = switch (settings.choice("objective", "balanced", "depth", "memory")) {
            case "depth" -> 1;
            case "memory" -> 0;
            default -> BALANCED_DEPTH_WEIGHT;
        };
        int usualRollouts = Math.clamp(
                MOST_DEFAULT_ROLLOUTS * 1000L / Math.max(1, rules), LEAST_DEFAULT_ROLLOUTS, MOST_DEFAULT_ROLLOUTS);
        return new Trainer.Plan(
                limits.options().binth().orElse(PAPER_BINTH),
                settings.integer("rollouts", usualRollouts, 1, MAX_ROLLOUTS),
                settings.integer("seed", Long.hashCode(limits.options().seed()), Integer.MIN_VALUE, Integer.MAX_VALUE),
                settings.choice("policy", "ppo", "random").equals("ppo"),
                depthWeight,
                limits.limitBytes() - ruleBytes - SLACK_BYTES,
                limits.workingBytes());
    }

    private static Growth train(
            Geometry geometry, Trainer.Plan plan, BuildOptions options, long startNs, Map<String, Object> facts) {
        double trainingMs = TRAINING_SHARE * options.timeBudget().toMillis();
        BooleanSupplier timeIsUp = () -> (System.nanoTime() - startNs) / 1e6 >= trainingMs
                || Thread.currentThread().isInterrupted();
        Trainer trainer = new Trainer(geometry, plan, timeIsUp);
        Growth growth = trainer.train(options.progress());
        if (trainer.rollouts() < plan.rollouts() && timeIsUp.getAsBoolean()) {
            options.progress()
                    .accept(NAME + ": the time budget ended the training after " + trainer.rollouts() + " of "
                            + plan.rollouts() + " rollouts; another run may find another tree");
        }
        facts.put("rollouts", trainer.rollouts());
        facts.put("learningCurve", trainer.learningCurve());
        return growth;
    }

    /** Describes the tree before and after its collapse, as Table II does. A trie that is too large gives way. */
    private static Table layOut(
            Family family,
            List<Box> boxes,
            Growth growth,
            int groupBinth,
            BuildLimits limits,
            Map<String, Object> facts) {
        double spfac = limits.options().spfac().orElse(DEFAULT_SPFAC);
        FlatForest plain = flatForest(
                family, boxes, growth, new Collapse(family, Integer.MAX_VALUE, spfac), "tree", limits, facts);
        try {
            return flatForest(family, boxes, growth, new Collapse(family, groupBinth, spfac), "trie", limits, facts)
                    .finish(facts);
        } catch (CannotBuildException overBudget) {
            facts.keySet().removeIf(key -> key.startsWith("trie"));
            return plain.finish(facts);
        }
    }

    private static FlatForest flatForest(
            Family family,
            List<Box> boxes,
            Growth growth,
            Collapse collapse,
            String label,
            BuildLimits limits,
            Map<String, Object> facts) {
        List<BitNode> trees = growth.root().trees().stream()
                .sorted(Comparator.comparingInt(tree -> tree.rules().length == 0 ? Integer.MAX_VALUE : tree.rules()[0]))
                .map(collapse::trie)
                .toList();
        FlatForest flatForest = new FlatForest(family, boxes, limits);
        trees.forEach(flatForest::add);
        Depths depths = Depths.of(trees);
        facts.put(label + "BytesPerRule", (double) flatForest.treeBytes() / Math.max(1, boxes.size()));
        facts.put(label + "WorstDepth", depths.worst());
        facts.put(label + "AverageDepth", depths.average());
        return flatForest;
    }
}
