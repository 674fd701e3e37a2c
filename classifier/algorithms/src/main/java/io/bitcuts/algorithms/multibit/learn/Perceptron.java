package io.bitcuts.algorithms.multibit.learn;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.mult.MatrixMatrixMult_DDRM;

/**
 * A perceptron with one hidden layer of softsign units, which maps each row of its input to one number. The caller
 * keeps one input constant, which gives the units their biases.
 */
final class Perceptron {
    private static final double LAST_LAYER_SCALE = 0.01;

    private final Weights hidden;
    private final Weights output;
    private final DMatrixRMaj activations = new DMatrixRMaj(0, 0);
    private final DMatrixRMaj outputs = new DMatrixRMaj(0, 0);
    private final DMatrixRMaj hiddenSlopes = new DMatrixRMaj(0, 0);

    /** Starts with outputs near zero, so that a new actor is all but uniform. */
    Perceptron(int inputs, int units, RandomGenerator random) {
        hidden = new Weights(inputs, units, 1 / Math.sqrt(inputs), random);
        output = new Weights(units, 1, LAST_LAYER_SCALE, random);
    }

    Weights[] layers() {
        return new Weights[] {hidden, output};
    }

    /** One output for each row. */
    double[] forward(DMatrixRMaj rows) {
        MatrixMatrixMult_DDRM.mult_reorder(rows, hidden.values(), activations);
        double[] units = activations.data;
        for (int at = 0, end = activations.getNumElements(); at < end; at++) {
            units[at] /= 1 + Math.abs(units[at]);
        }
        CommonOps_DDRM.mult(activations, output.values(), outputs);
        return Arrays.copyOf(outputs.data, rows.numRows);
    }

    /** Adds to the gradients, given the loss's slope at each output of the last {@link #forward}, on the same rows. */
    void backward(DMatrixRMaj rows, double[] slopes) {
        DMatrixRMaj outputSlopes = DMatrixRMaj.wrap(slopes.length, 1, slopes);
        CommonOps_DDRM.multAddTransA(activations, outputSlopes, output.gradient());
        CommonOps_DDRM.multTransB(outputSlopes, output.values(), hiddenSlopes);
        for (int at = 0, end = activations.getNumElements(); at < end; at++) {
            double distance = 1 - Math.abs(activations.data[at]);
            hiddenSlopes.data[at] *= distance * distance;
        }
        MatrixMatrixMult_DDRM.multAddTransA_reorder(rows, hiddenSlopes, hidden.gradient());
    }
}
