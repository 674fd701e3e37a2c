package io.bitcuts.reports.bench;

import io.bitcuts.reports.page.Labels;
import io.bitcuts.text.Text;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Says which comparisons of a sweep its host was too unsteady for. */
final class Steadiness {
    /** More caches can make workers a little more than the sum of their parts, but not this much. */
    private static final double MOST_SCALING = 1.2;

    private Steadiness() {}

    /** A sentence for each curve whose points cannot be set against each other. */
    static List<String> doubts(List<BenchRun> runs) {
        return Labels.group(
                        runs,
                        run -> run.port() + " with " + Labels.join(run.algorithm(), run.label()) + " and "
                                + run.traffic() + " traffic")
                .entrySet()
                .stream()
                .flatMap(curve -> doubt(curve.getValue()).map(why -> "On " + curve.getKey() + ", " + why).stream())
                .toList();
    }

    private static Optional<String> doubt(List<BenchRun> curve) {
        for (BenchRun few : curve) {
            for (BenchRun many : curve) {
                boolean alike = few.rules().equals(many.rules()) && few.frameBytes() == many.frameBytes();
                double gain = many.mpps() / few.mpps();
                if (alike
                        && few.mpps() > 0
                        && many.workers() > few.workers()
                        && gain > MOST_SCALING * many.workers() / few.workers()) {
                    return Optional.of(many.workers() + " workers ran " + Text.rate(gain) + " times as fast as "
                            + few.workers() + ", which is more than their number explains.");
                }
            }
        }
        return curve.stream()
                .filter(BenchRun::unsteady)
                .max(Comparator.comparingDouble(run -> (run.mppsMax() - run.mppsMin()) / run.mpps()))
                .map(run -> "the rounds with " + Text.count(run.workers(), "worker") + " ranged from "
                        + Text.rate(run.mppsMin()) + " to " + Text.rate(run.mppsMax()) + " Mpps.");
    }
}
