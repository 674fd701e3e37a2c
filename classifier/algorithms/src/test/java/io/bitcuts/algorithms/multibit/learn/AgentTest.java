package io.bitcuts.algorithms.multibit.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgentTest {
    private static final double STEP = 1e-6;

    private final Random random = new Random(1);
    private final Agent agent = new Agent(4, 6, random);

    /** Ratios below, within and above the clip range, each with an advantage of either sign. */
    @ParameterizedTest
    @CsvSource({"0.5, 1.3", "0.5, -1.3", "1.1, 0.7", "0.9, -0.7", "1.6, 2", "1.6, -2"})
    void everyGradientEqualsTheNumericalSlopeOfTheLoss(double ratio, double advantage) {
        agent.layers().forEach(layer -> RandomMatrices_DDRM.fillUniform(layer.values(), -0.5, 0.5, random));
        Observation observation = observation();
        Experience step = new Experience(observation, 2, agent.policy(observation)[2] / ratio, -1.5);
        agent.addGradient(step, advantage);
        List<double[]> gradients = agent.layers().stream()
                .map(layer -> layer.gradient().data.clone())
                .toList();
        for (int layer = 0; layer < gradients.size(); layer++) {
            double[] weights = agent.layers().get(layer).values().data;
            for (int at = 0; at < weights.length; at++) {
                double weight = weights[at];
                weights[at] = weight + STEP;
                double above = agent.addGradient(step, advantage);
                weights[at] = weight - STEP;
                double below = agent.addGradient(step, advantage);
                weights[at] = weight;
                assertThat(gradients.get(layer)[at]).isCloseTo((above - below) / (2 * STEP), within(1e-7));
            }
        }
    }

    @Test
    void theActorFindsTheRewardedActionAndTheCriticItsReward() {
        Observation observation = observation();
        for (int iteration = 0; iteration < 60; iteration++) {
            double[] shares = agent.policy(observation);
            List<Experience> batch = new ArrayList<>();
            for (int action = 0; action < shares.length; action++) {
                for (int copy = 0; copy < Math.round(128 * shares[action]); copy++) {
                    batch.add(new Experience(observation, action, shares[action], action == 3 ? 1 : 0));
                }
            }
            agent.learn(batch, () -> false);
        }
        assertThat(agent.policy(observation)[3]).isGreaterThan(0.95);
        assertThat(agent.value(observation)).isCloseTo(1, within(0.1));
    }

    private Observation observation() {
        return new Observation(
                RandomMatrices_DDRM.rectangle(1, 4, -1, 1, random), RandomMatrices_DDRM.rectangle(5, 6, -1, 1, random));
    }
}
