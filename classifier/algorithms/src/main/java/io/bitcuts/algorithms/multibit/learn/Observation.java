package io.bitcuts.algorithms.multibit.learn;

import org.ejml.data.DMatrixRMaj;

/**
 * What the agent sees of one state.
 *
 * @param state one row, for the critic
 * @param actions a row for each legal action, for the actor
 */
public record Observation(DMatrixRMaj state, DMatrixRMaj actions) {}
