package io.bitcuts.dataplane.rules;

import io.bitcuts.dataplane.worker.RuleCount;
import io.bitcuts.dataplane.worker.RuleCounters;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.live.RuleList;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/** What each rule of one list has decided. It keeps the counts by slot in step with the rules in those slots. */
public final class RuleStatistics {
    private final RuleCounters counters;
    private final LongSupplier revision;
    private RuleList rules;
    private RuleTraffic.Sum removed = new RuleTraffic.Sum(0, 0);

    RuleStatistics(RuleCounters counters, RuleList rules, LongSupplier revision) {
        this.counters = counters;
        this.rules = rules;
        this.revision = revision;
    }

    /** No worker counts on the slot of a removed rule any more, so it can be cleared for the next. */
    synchronized void follow(RuleList next) {
        for (int slot = 1; slot < rules.slotLimit(); slot++) {
            if (rules.number(slot) != Verdict.NO_RULE && next.number(slot) == Verdict.NO_RULE) {
                RuleCount last = counters.read(slot);
                removed = new RuleTraffic.Sum(removed.packets() + last.packets(), removed.bytes() + last.bytes());
                counters.reset(slot);
            }
        }
        rules = next;
    }

    /** Every rule, in order. */
    public synchronized RuleTraffic all() {
        List<RuleTraffic.OfRule> each =
                IntStream.rangeClosed(1, rules.size()).mapToObj(this::ofRule).toList();
        RuleCount noRule = counters.read(Verdict.NO_RULE);
        return new RuleTraffic(
                revision.getAsLong(), 0, each, new RuleTraffic.Sum(noRule.packets(), noRule.bytes()), removed);
    }

    private RuleTraffic.OfRule ofRule(int number) {
        int slot = rules.slot(number);
        RuleCount count = counters.read(slot);
        return new RuleTraffic.OfRule(number, slot, rules.rule(number).text(), count.packets(), count.bytes());
    }

    /** Waits out a window, and gives what each rule decided in it. */
    public RuleTraffic during(Duration window) throws InterruptedException {
        long startNs = System.nanoTime();
        RuleTraffic before = all();
        Thread.sleep(window);
        double seconds = (System.nanoTime() - startNs) / 1e9;
        RuleTraffic after = all();
        Map<Integer, RuleTraffic.OfRule> earlier = new HashMap<>();
        before.rules().stream().filter(rule -> rule.packets() > 0).forEach(rule -> earlier.put(rule.id(), rule));
        List<RuleTraffic.OfRule> each = after.rules().stream()
                .map(rule -> since(earlier.getOrDefault(rule.id(), unused(rule)), rule))
                .toList();
        RuleTraffic.Sum noRule = new RuleTraffic.Sum(
                after.noRule().packets() - before.noRule().packets(),
                after.noRule().bytes() - before.noRule().bytes());
        return new RuleTraffic(after.revision(), seconds, each, noRule, new RuleTraffic.Sum(0, 0));
    }

    private static RuleTraffic.OfRule unused(RuleTraffic.OfRule rule) {
        return new RuleTraffic.OfRule(rule.position(), rule.id(), rule.text(), 0, 0);
    }

    private static RuleTraffic.OfRule since(RuleTraffic.OfRule before, RuleTraffic.OfRule now) {
        boolean slotPassedOn = !before.text().equals(now.text()) || before.packets() > now.packets();
        return slotPassedOn
                ? now
                : new RuleTraffic.OfRule(
                        now.position(),
                        now.id(),
                        now.text(),
                        now.packets() - before.packets(),
                        now.bytes() - before.bytes());
    }

    /** Keeps the rules with the most packets, in falling order. */
    public static RuleTraffic busiest(RuleTraffic traffic, int count) {
        List<RuleTraffic.OfRule> kept = traffic.rules().stream()
                .filter(rule -> rule.packets() > 0)
                .sorted(Comparator.comparingLong(RuleTraffic.OfRule::packets).reversed())
                .limit(count)
                .toList();
        return new RuleTraffic(traffic.revision(), traffic.seconds(), kept, traffic.noRule(), traffic.removedRules());
    }
}
