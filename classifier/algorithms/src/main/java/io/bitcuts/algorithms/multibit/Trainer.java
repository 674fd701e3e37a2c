package io.bitcuts.algorithms.multibit;

import io.bitcuts.algorithms.multibit.learn.Agent;
import io.bitcuts.algorithms.multibit.learn.Experience;
import io.bitcuts.algorithms.multibit.learn.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Grows trees with the policy, improves the policy after every few, and keeps the best tree. Each move is a one-step
 * decision, whose reward is known once its subtree is complete.
 */
final class Trainer {
    private static final int ROLLOUTS_PER_ITERATION = 8;
    private static final int STEPS_PER_ROLLOUT = 48;
    private static final int PROGRESS_LINES = 10;
    /** A rollout stops after this many moves for every BINTH rules, or this many copies of each rule. */
    private static final int MOVES_PER_LEAF = 24;

    private static final int COPIES_PER_RULE = 300;
    private static final int LEAST_MOVES = 256;

    private final Geometry geometry;
    private final Plan plan;
    private final BooleanSupplier timeIsUp;
    private final Random random;
    private final Agent agent;
    private final Observer observer;
    private final List<Double> learningCurve = new ArrayList<>();
    private Tree best;
    private int rollouts;

    /**
     * What to train for.
     *
     * @param learns false for the baseline, which draws every move uniformly
     * @param depthWeight from 0, for memory alone, to 1, for depth alone
     * @param maxTreeBytes a tree within this beats any that is not
     * @param maxWorkingBytes the heap that one rollout may fill
     */
    record Plan(
            int binth,
            int rollouts,
            long seed,
            boolean learns,
            double depthWeight,
            long maxTreeBytes,
            long maxWorkingBytes) {}

    private record Tree(Growth growth, Costs.Cost cost) {}

    private record Step(Node node, Observation observation, int action, double probability, double lot) {}

    Trainer(Geometry geometry, Plan plan, BooleanSupplier timeIsUp) {
        this.geometry = geometry;
        this.plan = plan;
        this.timeIsUp = timeIsUp;
        this.random = new Random(plan.seed());
        this.agent = new Agent(Observer.STATE_FEATURES, Observer.ACTION_FEATURES, random);
        this.observer = new Observer(geometry, plan.binth());
        Growth bare = new Growth(geometry, plan.binth());
        this.best = new Tree(bare, new Costs(bare).of(bare.root()));
    }

    /** Gives the best tree. */
    Growth train(Consumer<String> progress) {
        boolean needsMoves = best.growth().next() != null;
        int reported = 0;
        while (needsMoves && rollouts < plan.rollouts() && !timeIsUp.getAsBoolean()) {
            iterate();
            if (rollouts * PROGRESS_LINES / plan.rollouts() > reported) {
                reported = rollouts * PROGRESS_LINES / plan.rollouts();
                progress.accept(String.format(
                        Locale.ROOT,
                        "multibit-rl: %d of %d rollouts, mean reward %.2f, best tree of depth %d and %d bytes",
                        rollouts,
                        plan.rollouts(),
                        learningCurve.getLast(),
                        best.cost().depth(),
                        best.cost().bytes()));
            }
        }
        return best.growth();
    }

    /** The mean reward of the trees drawn in each iteration. */
    List<Double> learningCurve() {
        return List.copyOf(learningCurve);
    }

    int rollouts() {
        return rollouts;
    }

    private void iterate() {
        List<Experience> batch = new ArrayList<>();
        double rewards = 0;
        int drawn = 0;
        do {
            // The last rollout of an iteration takes the likeliest moves. It may be kept, but teaches nothing.
            boolean greedy = plan.learns() && drawn == ROLLOUTS_PER_ITERATION - 1;
            Tree tree = rollOut(greedy, batch);
            best = beats(tree.cost(), best.cost()) ? tree : best;
            rewards -= greedy ? 0 : tree.cost().penalty(plan.depthWeight());
            drawn += greedy ? 0 : 1;
            rollouts++;
        } while (rollouts % ROLLOUTS_PER_ITERATION != 0 && rollouts < plan.rollouts() && !timeIsUp.getAsBoolean());
        learningCurve.add(rewards / drawn);
        if (plan.learns()) {
            agent.learn(batch, timeIsUp);
        }
    }

    private boolean beats(Costs.Cost cost, Costs.Cost other) {
        if (Math.max(cost.bytes(), other.bytes()) > plan.maxTreeBytes()) {
            return cost.bytes() < other.bytes();
        }
        int order = Double.compare(cost.penalty(plan.depthWeight()), other.penalty(plan.depthWeight()));
        return order < 0 || (order == 0 && cost.bytes() < other.bytes());
    }

    private Tree rollOut(boolean greedy, List<Experience> batch) {
        Growth growth = new Growth(geometry, plan.binth());
        PriorityQueue<Step> kept = new PriorityQueue<>(Comparator.comparingDouble(step -> -step.lot()));
        for (Node node = growth.next(); node != null && mayGrow(growth); node = growth.next()) {
            Observer.View view = observer.observe(node);
            double[] shares = plan.learns()
                    ? agent.policy(view.observation())
                    : uniform(view.moves().size());
            int action = greedy ? likeliest(shares) : draw(shares);
            growth.play(view.moves().get(action));
            // A sample weighted by size: the few moves near the root matter most and would drown among the rest.
            double lot = -StrictMath.log(1 - random.nextDouble()) / node.rules().length;
            kept.add(new Step(node, view.observation(), action, shares[action], lot));
            if (kept.size() > STEPS_PER_ROLLOUT) {
                kept.remove();
            }
        }
        Costs costs = new Costs(growth);
        while (!greedy && !kept.isEmpty()) {
            Step step = kept.remove();
            batch.add(
                    new Experience(step.observation(), step.action(), step.probability(), reward(step.node(), costs)));
        }
        return new Tree(growth, costs.of(growth.root()));
    }

    /** Memory counts per rule. That shifts all rewards of a state alike, and keeps them small for the critic. */
    private double reward(Node node, Costs costs) {
        double leastBytes = (double) node.rules().length * Integer.BYTES;
        return (1 - plan.depthWeight()) * StrictMath.log(leastBytes)
                - costs.of(node).penalty(plan.depthWeight());
    }

    private boolean mayGrow(Growth growth) {
        return growth.expanded().size() < LEAST_MOVES + (long) MOVES_PER_LEAF * geometry.rules() / plan.binth()
                && growth.placedRules() <= (long) COPIES_PER_RULE * geometry.rules()
                && growth.heapBytes() <= plan.maxWorkingBytes()
                && !timeIsUp.getAsBoolean();
    }

    private static double[] uniform(int actions) {
        double[] shares = new double[actions];
        Arrays.fill(shares, 1.0 / actions);
        return shares;
    }

    private static int likeliest(double[] shares) {
        return IntStream.range(0, shares.length)
                .reduce(0, (likeliest, action) -> shares[action] > shares[likeliest] ? action : likeliest);
    }

    private int draw(double[] shares) {
        double left = random.nextDouble();
        for (int action = 0; action < shares.length; action++) {
            left -= shares[action];
            if (left < 0) {
                return action;
            }
        }
        return likeliest(shares);
    }
}
