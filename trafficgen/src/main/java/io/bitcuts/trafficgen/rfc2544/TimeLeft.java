package io.bitcuts.trafficgen.rfc2544;

import io.bitcuts.trafficgen.rfc2544.Step.Test;

/** Estimates the time left from the usual number of trials in each test, and later from the sizes already done. */
final class TimeLeft {
    private static final int USUAL_LOSS_TRIALS = 6;
    /** A search takes about this many trials before it starts to close in. */
    private static final int USUAL_OPENING_TRIALS = 3;

    private final Method method;
    private final double[] planned = new double[Test.values().length];
    private final double[] spentOnEarlierSizes = new double[planned.length];
    private final double[] spent = new double[planned.length];
    private int sizesDone;

    TimeLeft(Method method) {
        this.method = method;
        double pause = Method.seconds(method.drain().plus(method.rest()));
        double trial = Method.seconds(method.trial()) + pause;
        double searchTrials = USUAL_OPENING_TRIALS - Math.log(method.resolution()) / Math.log(2);
        planned[Test.THROUGHPUT.ordinal()] = searchTrials * trial;
        planned[Test.FRAME_LOSS.ordinal()] = USUAL_LOSS_TRIALS * trial;
        planned[Test.LATENCY.ordinal()] = (method.latencyRepeats() + SizeTests.PARTIAL_LOADS.size())
                * (Method.seconds(method.latencyTrial()) + pause);
        planned[Test.BACK_TO_BACK.ordinal()] = method.burstRepeats() * searchTrials * pause;
    }

    void spend(Test test, double seconds) {
        spent[test.ordinal()] += seconds;
    }

    void finishSize() {
        sizesDone++;
        for (int test = 0; test < planned.length; test++) {
            spentOnEarlierSizes[test] += spent[test];
            planned[test] = spentOnEarlierSizes[test] / sizesDone;
            spent[test] = 0;
        }
    }

    double seconds(Test current, double trialSeconds) {
        int laterSizes = method.sizes().size() - sizesDone - 1;
        double left = Math.max(trialSeconds, planned[current.ordinal()] - spent[current.ordinal()]);
        for (Test test : Test.values()) {
            left += planned[test.ordinal()] * (laterSizes + (test.compareTo(current) > 0 ? 1 : 0));
        }
        return left;
    }
}
