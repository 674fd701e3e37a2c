package io.bitcuts.algorithms.multibit.learn;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;

/** One layer's weights, with their gradient and the moments that Adam keeps. */
final class Weights {
    private static final double MEAN_DECAY = 0.9;
    private static final double SQUARE_DECAY = 0.999;
    private static final double EPSILON = 1e-8;

    private final DMatrixRMaj values;
    private final DMatrixRMaj gradient;
    private final double[] means;
    private final double[] squares;
    private double meanBias = 1;
    private double squareBias = 1;

    Weights(int rows, int columns, double deviation, RandomGenerator random) {
        values = new DMatrixRMaj(rows, columns);
        gradient = new DMatrixRMaj(rows, columns);
        means = new double[rows * columns];
        squares = new double[rows * columns];
        Arrays.setAll(values.data, at -> deviation * random.nextGaussian());
    }

    DMatrixRMaj values() {
        return values;
    }

    DMatrixRMaj gradient() {
        return gradient;
    }

    /** Takes one Adam step down the gradient, and clears it. */
    void step(double rate) {
        meanBias *= MEAN_DECAY;
        squareBias *= SQUARE_DECAY;
        for (int at = 0; at < means.length; at++) {
            double slope = gradient.data[at];
            means[at] = MEAN_DECAY * means[at] + (1 - MEAN_DECAY) * slope;
            squares[at] = SQUARE_DECAY * squares[at] + (1 - SQUARE_DECAY) * slope * slope;
            values.data[at] -=
                    rate * means[at] / (1 - meanBias) / (Math.sqrt(squares[at] / (1 - squareBias)) + EPSILON);
        }
        gradient.zero();
    }
}
