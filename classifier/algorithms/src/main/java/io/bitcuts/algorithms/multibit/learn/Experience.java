package io.bitcuts.algorithms.multibit.learn;

/**
 * One finished one-step decision.
 *
 * @param action the row of the action taken
 * @param probability that of the action under the policy that took it
 */
public record Experience(Observation observation, int action, double probability, double reward) {}
