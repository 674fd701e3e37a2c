package io.bitcuts.dataplane.worker;

import io.bitcuts.dataplane.packet.Wire;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Packets and bytes by rule slot, which is {@code Verdict.rule(verdict)}; slot 0 counts what no rule matched. Any
 * thread may use it. Only workers write to their own tallies: a reset and a growth are booked in a tally kept here.
 */
public final class RuleCounters {
    private final int workers;
    /** The tallies that workers may be writing: two sets while they change over to larger ones. */
    private final List<RuleTally> live = new ArrayList<>();

    private RuleTally settled = new RuleTally(0);

    RuleCounters(int workers) {
        this.workers = workers;
    }

    /** Zero for a slot that was never in use, and for all when counting is off. */
    public synchronized RuleCount read(int slot) {
        long packets = packets(slot);
        return new RuleCount(packets, bytes(slot) + packets * Wire.FCS_BYTES);
    }

    /** Makes a slot count from zero, as when it passes to another rule. */
    public synchronized void reset(int slot) {
        if (slot < settled.slots()) {
            settled.add(slot, -packets(slot), -bytes(slot));
        }
    }

    /** A tally for each worker with room for this slot: the present ones, if they have it. */
    synchronized List<RuleTally> talliesFor(int highestSlot) {
        if (highestSlot >= settled.slots()) {
            // Room to spare makes growth rare under a stream of inserts.
            int slots = highestSlot + highestSlot / 4 + 64;
            RuleTally earlier = settled;
            settled = new RuleTally(slots);
            settle(earlier);
            Stream.generate(() -> new RuleTally(slots)).limit(workers).forEach(live::add);
        }
        return List.copyOf(live.subList(live.size() - workers, live.size()));
    }

    /** Called once every worker has its newest tally. */
    synchronized void retireOldTallies() {
        while (live.size() > workers) {
            settle(live.removeFirst());
        }
    }

    private void settle(RuleTally tally) {
        for (int slot = 0; slot < tally.slots(); slot++) {
            settled.add(slot, tally.packets(slot), tally.bytes(slot));
        }
    }

    private long packets(int slot) {
        long sum = slot < settled.slots() ? settled.packets(slot) : 0;
        for (RuleTally tally : live) {
            sum += slot < tally.slots() ? tally.packets(slot) : 0;
        }
        return sum;
    }

    private long bytes(int slot) {
        long sum = slot < settled.slots() ? settled.bytes(slot) : 0;
        for (RuleTally tally : live) {
            sum += slot < tally.slots() ? tally.bytes(slot) : 0;
        }
        return sum;
    }
}
