package io.bitcuts.trafficgen.load;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.trafficgen.traffic.FrameCycle;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Sends its share of a load: of every {@code senders} frames of the {@link Schedule}, the one at its own index. It
 * numbers its frames from 0, and offers each until the port takes it. One thread steps it; any may read it.
 */
final class Sender {
    /** A load with a count and no duration gives up when the port takes nothing for this long. */
    static final long STALL_NS = 5_000_000_000L;

    private static final int REMEMBERED_BURSTS = 1 << 18;

    private final FrameCycle cycle;
    private final PortQueue queue;
    private final Schedule schedule;
    private final int index;
    private final int senders;
    private final int firstSequence;
    private final long quota;
    private final long pacedFrames;
    private final long deadlineNs;
    private final FrameBurst burst = new FrameBurst();
    /** When each recent burst of unpaced frames was first offered. */
    private final long[] offeredNs;

    private final OfferLog offers = new OfferLog();

    private final Pacer pacer;
    private final AtomicLong stamped = new AtomicLong();
    private final AtomicLong sent = new AtomicLong();
    private volatile boolean stopping;
    private volatile boolean done;

    private int nextSlot;
    private int taken;
    private long previousNs;
    private long progressNs;
    private long blockedNs;
    private long sentInRamp;

    Sender(FrameCycle cycle, PortQueue queue, Schedule schedule, int index, int senders, int firstSequence) {
        this.cycle = cycle;
        this.queue = queue;
        this.schedule = schedule;
        this.index = index;
        this.senders = senders;
        this.firstSequence = firstSequence;
        this.pacer = new Pacer(schedule, senders);
        this.quota = shareOf(schedule.frames());
        this.pacedFrames = shareOf(schedule.pacedFrames());
        this.deadlineNs = schedule.deadlineNs();
        this.offeredNs = new long[schedule.paced() ? 0 : REMEMBERED_BURSTS];
    }

    /** One duty cycle. Returns whether the port refused everything that it was offered. */
    boolean send(long nowNs) {
        if (done) {
            queue.flush();
            return false;
        }
        boolean waiting = taken < burst.size();
        long cycleNs = nowNs - previousNs;
        blockedNs += waiting ? cycleNs : 0;
        previousNs = nowNs;
        boolean stalled = waiting && !schedule.timed() && nowNs - progressNs > STALL_NS;
        if (sent.getPlain() == quota || nowNs >= deadlineNs || stalled || stopping) {
            done = true;
            return false;
        }
        if (!waiting && !stampDueFrames(nowNs, cycleNs)) {
            queue.flush();
            return false;
        }
        offers.offer(sent.getPlain(), nowNs);
        int accepted = queue.transmit(burst, taken);
        if (accepted == 0) {
            queue.flush();
            return true;
        }
        taken += accepted;
        progressNs = nowNs;
        sentInRamp += nowNs < schedule.rampNs() ? accepted : 0;
        sent.setRelease(sent.getPlain() + accepted);
        return false;
    }

    private boolean stampDueFrames(long nowNs, long cycleNs) {
        long next = sent.getPlain();
        long end = Math.min(quota, shareOf(schedule.dueBy(nowNs)));
        long due = Math.max(0, (next < pacedFrames ? Math.min(end, pacedFrames) : end) - next);
        int frames =
                schedule.paced() ? pacer.admit(nowNs, cycleNs, next, due) : (int) Math.min(FrameBurst.CAPACITY, due);
        if (frames <= 0) {
            return false;
        }
        if (next >= pacedFrames) {
            offeredNs[burstOf(next)] = nowNs;
        }
        cycle.fill(burst, nextSlot, firstSequence + (int) next, frames);
        nextSlot = (nextSlot + frames) % cycle.slots();
        taken = 0;
        progressNs = nowNs;
        stamped.setRelease(next + frames);
        return true;
    }

    private long shareOf(long allFrames) {
        return Math.ceilDiv(allFrames - index, senders);
    }

    private int burstOf(long frame) {
        return (int) ((frame - pacedFrames) / FrameBurst.CAPACITY) & (REMEMBERED_BURSTS - 1);
    }

    /** Whether a frame has a due time of its own, and not that of its burst. */
    boolean paces(long frame) {
        return frame < pacedFrames;
    }

    long dueNs(long frame) {
        return paces(frame) ? schedule.dueNs(frame * senders + index) : offeredNs[burstOf(frame)];
    }

    OfferLog offers() {
        return offers;
    }

    Pacer pacer() {
        return pacer;
    }

    FrameCycle cycle() {
        return cycle;
    }

    /** The sequence number in the stamp of frame 0. */
    int firstSequence() {
        return firstSequence;
    }

    /** The frames that may be on their way: set before they are offered, and so before any can come back. */
    long stamped() {
        return stamped.getAcquire();
    }

    long sent() {
        return sent.getAcquire();
    }

    /** How often the frame in a slot has been sent. */
    long sentFrom(int slot) {
        long frames = sent();
        return frames / cycle.slots() + (slot < frames % cycle.slots() ? 1 : 0);
    }

    void stop() {
        stopping = true;
    }

    /** Once this is true, the figures below are final. */
    boolean done() {
        return done;
    }

    long endNs() {
        return Math.min(previousNs, deadlineNs);
    }

    /** The time during which frames waited for the port to take them. */
    long blockedNs() {
        return blockedNs;
    }

    long sentInRamp() {
        return sentInRamp;
    }
}
