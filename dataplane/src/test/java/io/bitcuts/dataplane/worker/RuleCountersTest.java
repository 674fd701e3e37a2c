package io.bitcuts.dataplane.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Verdict;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleCountersTest {
    private final RuleCounters counters = new RuleCounters(1);

    @ParameterizedTest
    @CsvSource({"1,60", "26000,262144", "1000000,262144"})
    void countsStayExactWhenTheOdometerRollsOver(int rule, int length) {
        long bursts = 300_000;
        count(counters.forWorkers(rule).getFirst(), rule, length, bursts);
        assertThat(counters.read(rule)).isEqualTo(new RuleCount(bursts * 64, bursts * 64 * (length + 4)));
        assertThat(counters.read(rule - 1)).isEqualTo(new RuleCount(0, 0));
    }

    @Test
    void countsSurviveGrowthAndStartAgainAfterAReset() {
        WorkerRuleCounters small = counters.forWorkers(5).getFirst();
        WorkerRuleCounters large = counters.forWorkers(500).getFirst();
        count(small, 5, 60, 1);
        counters.retireOutgrown();
        count(large, 5, 60, 1);
        assertThat(counters.read(5)).isEqualTo(new RuleCount(128, 128 * 64));
        counters.reset(5);
        count(large, 5, 96, 1);
        assertThat(counters.read(5)).isEqualTo(new RuleCount(64, 6400));
    }

    @Test
    void aRuleBeyondTheCountersIsAnErrorAndNoStrayWrite() {
        assertThatThrownBy(() -> count(new WorkerRuleCounters(5), 5, 60, 1))
                .isInstanceOf(IndexOutOfBoundsException.class);
    }

    private static void count(WorkerRuleCounters ruleCounters, int rule, int length, long bursts) {
        FrameBurst frames = new FrameBurst();
        int[] verdicts = new int[FrameBurst.CAPACITY];
        Arrays.fill(verdicts, Verdict.of(rule, Action.PERMIT));
        for (int index = 0; index < FrameBurst.CAPACITY; index++) {
            frames.set(index, 0, length);
        }
        frames.size(FrameBurst.CAPACITY);
        for (long burst = 0; burst < bursts; burst++) {
            ruleCounters.count(frames, verdicts);
        }
    }
}
