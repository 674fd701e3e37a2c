package io.bitcuts.algorithms.multibit.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * An actor that scores each legal action, a critic that predicts a state's reward, and PPO with the clipped objective.
 * StrictMath keeps a seeded training the same on every machine.
 */
public final class Agent {
    private static final int UNITS = 32;
    private static final int EPOCHS = 3;
    private static final int MINIBATCH = 64;
    private static final double CLIP = 0.2;
    private static final double ENTROPY_WEIGHT = 0.01;
    private static final double ACTOR_RATE = 0.01;
    private static final double CRITIC_RATE = 0.01;

    private final Perceptron actor;
    private final Perceptron critic;
    private final Random random;

    public Agent(int stateFeatures, int actionFeatures, Random random) {
        this.actor = new Perceptron(actionFeatures, UNITS, random);
        this.critic = new Perceptron(stateFeatures, UNITS, random);
        this.random = random;
    }

    /** The probability of each legal action. */
    public double[] policy(Observation observation) {
        double[] shares = actor.forward(observation.actions());
        double highest = Double.NEGATIVE_INFINITY;
        for (double logit : shares) {
            highest = Math.max(highest, logit);
        }
        double sum = 0;
        for (int action = 0; action < shares.length; action++) {
            shares[action] = StrictMath.exp(shares[action] - highest);
            sum += shares[action];
        }
        for (int action = 0; action < shares.length; action++) {
            shares[action] /= sum;
        }
        return shares;
    }

    double value(Observation observation) {
        return critic.forward(observation.state())[0];
    }

    /** One PPO iteration on what the present policy has gathered. It ends early once {@code timeIsUp}. */
    public void learn(List<Experience> batch, BooleanSupplier timeIsUp) {
        double[] advantages = batch.stream()
                .mapToDouble(step -> step.reward() - value(step.observation()))
                .toArray();
        standardise(advantages);
        List<Integer> order = new ArrayList<>(
                Stream.iterate(0, at -> at + 1).limit(batch.size()).toList());
        for (int epoch = 0; epoch < EPOCHS; epoch++) {
            Collections.shuffle(order, random);
            for (int from = 0; from < order.size() && !timeIsUp.getAsBoolean(); from += MINIBATCH) {
                for (int at : order.subList(from, Math.min(order.size(), from + MINIBATCH))) {
                    addGradient(batch.get(at), advantages[at]);
                }
                Arrays.stream(actor.layers()).forEach(layer -> layer.step(ACTOR_RATE));
                Arrays.stream(critic.layers()).forEach(layer -> layer.step(CRITIC_RATE));
            }
        }
    }

    private static void standardise(double[] values) {
        double mean = Arrays.stream(values).average().orElse(0);
        double variance = Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .average()
                .orElse(0);
        Arrays.setAll(values, at -> (values[at] - mean) / (Math.sqrt(variance) + 1e-6));
    }

    /** Adds one step's gradient to both networks. Gives the loss: the critic's error, less the surrogate and entropy. */
    double addGradient(Experience step, double advantage) {
        double[] shares = policy(step.observation());
        double[] logs = new double[shares.length];
        double entropy = 0;
        for (int action = 0; action < shares.length; action++) {
            logs[action] = StrictMath.log(Math.max(shares[action], Double.MIN_NORMAL));
            entropy -= shares[action] * logs[action];
        }
        double ratio = shares[step.action()] / step.probability();
        double plain = ratio * advantage;
        double clipped = Math.clamp(ratio, 1 - CLIP, 1 + CLIP) * advantage;
        double pull = plain <= clipped ? plain : 0;
        double[] slopes = new double[shares.length];
        for (int action = 0; action < shares.length; action++) {
            slopes[action] = pull * (shares[action] - (action == step.action() ? 1 : 0))
                    + ENTROPY_WEIGHT * shares[action] * (logs[action] + entropy);
        }
        actor.backward(step.observation().actions(), slopes);

        double error = value(step.observation()) - step.reward();
        critic.backward(step.observation().state(), new double[] {error});
        return error * error / 2 - Math.min(plain, clipped) - ENTROPY_WEIGHT * entropy;
    }

    List<Weights> layers() {
        return Stream.of(actor, critic)
                .flatMap(network -> Arrays.stream(network.layers()))
                .toList();
    }
}
