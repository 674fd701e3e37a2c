package io.bitcuts.dataplane.worker;

import io.bitcuts.ports.packet.Wire;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Packets and bytes by rule slot, which is {@code Verdict.rule(verdict)}; slot 0 counts what no rule matched. Any
 * thread may use it. Only workers write to their own counters: what outgrown ones had counted, and resets, are booked here.
 */
public final class RuleCounters {
    private final int workers;
    /** The counters that workers may be writing: two sets while they change over to larger ones. */
    private final List<WorkerRuleCounters> live = new ArrayList<>();

    private long[] bookedPackets = {};
    private long[] bookedBytes = {};

    RuleCounters(int workers) {
        this.workers = workers;
    }

    /** Zero for a slot that was never in use, and for all when counting is off. */
    public synchronized RuleCount read(int slot) {
        if (slot >= bookedPackets.length) {
            return new RuleCount(0, 0);
        }
        long packets = bookedPackets[slot];
        long bytes = bookedBytes[slot];
        for (WorkerRuleCounters ofWorker : live) {
            if (slot < ofWorker.slots()) {
                RuleCount count = ofWorker.read(slot);
                packets += count.packets();
                bytes += bytesWithFcs(count);
            }
        }
        return new RuleCount(packets, bytes);
    }

    /** Makes a slot count from zero, as when it passes to another rule. */
    public synchronized void reset(int slot) {
        if (slot < bookedPackets.length) {
            RuleCount count = read(slot);
            bookedPackets[slot] -= count.packets();
            bookedBytes[slot] -= count.bytes();
        }
    }

    /** Counters for each worker, with room for this slot: the present ones, if they have it. */
    synchronized List<WorkerRuleCounters> forWorkers(int highestSlot) {
        if (highestSlot >= bookedPackets.length) {
            // Room to spare makes growth rare under a stream of inserts.
            int slots = highestSlot + highestSlot / 4 + 64;
            live.addAll(Stream.generate(() -> new WorkerRuleCounters(slots))
                    .limit(workers)
                    .toList());
            bookedPackets = Arrays.copyOf(bookedPackets, slots);
            bookedBytes = Arrays.copyOf(bookedBytes, slots);
        }
        return List.copyOf(live.subList(live.size() - workers, live.size()));
    }

    /** Called once every worker has its newest counters. */
    synchronized void retireOutgrown() {
        while (live.size() > workers) {
            WorkerRuleCounters ofWorker = live.removeFirst();
            for (int slot = 0; slot < ofWorker.slots(); slot++) {
                RuleCount count = ofWorker.read(slot);
                bookedPackets[slot] += count.packets();
                bookedBytes[slot] += bytesWithFcs(count);
            }
        }
    }

    private static long bytesWithFcs(RuleCount ofBuffers) {
        return ofBuffers.bytes() + ofBuffers.packets() * Wire.FCS_BYTES;
    }
}
