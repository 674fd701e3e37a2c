package io.bitcuts.trafficgen.load;

import io.bitcuts.dataplane.port.FrameBurst;
import io.bitcuts.trafficgen.traffic.Fingerprint;
import io.bitcuts.trafficgen.traffic.Stamp;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Checks what arrives on one thread's queues, whichever sender it came from. */
final class Receiver {
    /** Over all senders: a second of a 10 GbE line. */
    private static final int WINDOW_FRAMES = 1 << 24;

    private final Tally[] tallies;
    private final int firstSignature;
    private final LatencyRecorder latency = new LatencyRecorder();

    private final AtomicLong received = new AtomicLong();
    private final AtomicLong permitted = new AtomicLong();
    private final AtomicLong lastArrivalNs = new AtomicLong();
    private long bytes;
    private long foreign;

    Receiver(List<Sender> senders) {
        int window = WINDOW_FRAMES / Integer.highestOneBit(senders.size());
        this.tallies = senders.stream().map(sender -> new Tally(sender, window)).toArray(Tally[]::new);
        this.firstSignature = senders.getFirst().cycle().signature();
    }

    void take(FrameBurst burst, long nowNs) {
        for (Tally tally : tallies) {
            tally.catchUp();
        }
        int fresh = 0;
        for (int index = 0; index < burst.size(); index++) {
            long dueNs = count(burst.address(index), burst.length(index));
            if (dueNs >= 0) {
                latency.stage(fresh++, nowNs - dueNs);
            }
        }
        if (fresh == 0) {
            return;
        }
        latency.record(fresh);
        long allPermitted = 0;
        for (Tally tally : tallies) {
            allPermitted += tally.permitted();
        }
        lastArrivalNs.setRelease(nowNs);
        permitted.setRelease(allPermitted);
        received.setRelease(received.getPlain() + fresh);
    }

    /** Returns when the frame was due, or -1 if it is foreign or a copy. */
    private long count(long address, int length) {
        if (length < Fingerprint.MIN_FRAME_BYTES) {
            return foreign();
        }
        long stamp = Stamp.read(address + length);
        int sender = Stamp.signature(stamp) - firstSignature;
        if (sender < 0 || sender >= tallies.length) {
            return foreign();
        }
        Tally tally = tallies[sender];
        long frame = tally.frameOf(Stamp.sequence(stamp));
        if (frame == Tally.NOT_SENT) {
            return foreign();
        }
        int slot = tally.slotOf(frame);
        if (!tally.cycle().holds(slot, Fingerprint.of(address, length))) {
            return foreign();
        }
        if (!tally.count(frame, slot)) {
            return -1;
        }
        bytes += length;
        return tally.sender().dueNs(frame);
    }

    private long foreign() {
        foreign++;
        return -1;
    }

    LatencyRecorder latency() {
        return latency;
    }

    long received() {
        return received.getAcquire();
    }

    long permitted() {
        return permitted.getAcquire();
    }

    long lastArrivalNs() {
        return lastArrivalNs.getAcquire();
    }

    // The rest may be read once the receiving thread has finished.

    Tally tally(int sender) {
        return tallies[sender];
    }

    /** Without FCS. */
    long bytes() {
        return bytes;
    }

    long foreignFrames() {
        return foreign;
    }
}
