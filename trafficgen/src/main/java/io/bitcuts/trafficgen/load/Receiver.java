package io.bitcuts.trafficgen.load;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.trafficgen.traffic.Fingerprint;
import io.bitcuts.trafficgen.traffic.Stamp;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Checks what arrives on one thread's queues, whichever sender of one direction it came from. */
final class Receiver {
    /** Over all senders: a second of a 10 GbE line. */
    private static final int WINDOW_FRAMES = 1 << 24;

    private final SequenceTracker[] trackers;
    private final int firstSignature;
    private final FrameTimer timer;
    private final long[] stamps = new long[FrameBurst.CAPACITY];
    private final long[] fingerprints = new long[FrameBurst.CAPACITY];
    private final int[] lengths = new int[FrameBurst.CAPACITY];

    private final AtomicLong received = new AtomicLong();
    private final AtomicLong permitted = new AtomicLong();
    private final AtomicLong lastArrivalNs = new AtomicLong();
    private long bytes;
    private long foreign;

    Receiver(List<Sender> senders) {
        int window = WINDOW_FRAMES / Integer.highestOneBit(senders.size());
        this.trackers = senders.stream()
                .map(sender -> new SequenceTracker(sender, window))
                .toArray(SequenceTracker[]::new);
        this.timer = new FrameTimer(senders);
        this.firstSignature = senders.getFirst().cycle().signature();
    }

    void take(FrameBurst burst, long nowNs) {
        read(burst);
        for (SequenceTracker tracker : trackers) {
            tracker.catchUp();
        }
        int fresh = count(burst.size());
        if (fresh == 0) {
            return;
        }
        timer.record(fresh, nowNs);
        long allPermitted = 0;
        for (SequenceTracker tracker : trackers) {
            allPermitted += tracker.permitted();
        }
        lastArrivalNs.setRelease(nowNs);
        permitted.setRelease(allPermitted);
        received.setRelease(received.getPlain() + fresh);
    }

    /** A short loop of its own, so that the cache misses of many frames overlap. */
    private void read(FrameBurst burst) {
        int frames = burst.size();
        for (int index = 0; index < frames; index++) {
            long address = burst.address(index);
            int length = burst.length(index);
            lengths[index] = length;
            if (length < Fingerprint.MIN_FRAME_BYTES) {
                stamps[index] = Stamp.BLANK;
            } else {
                stamps[index] = Stamp.read(address + length);
                fingerprints[index] = Fingerprint.of(address, length);
            }
        }
    }

    /** Returns how many frames are ours and new, and notes them for the timer. */
    private int count(int frames) {
        int fresh = 0;

        for (int index = 0; index < frames; index++) {
            int sender = Stamp.signature(stamps[index]) - firstSignature;
            if (sender < 0 || sender >= trackers.length) {
                foreign++;
                continue;
            }
            SequenceTracker tracker = trackers[sender];
            long frame = tracker.frameOf(Stamp.sequence(stamps[index]));
            int slot = tracker.slotOf(frame);
            if (frame < 0 || !tracker.cycle().holds(slot, fingerprints[index])) {
                foreign++;
            } else if (tracker.count(frame, slot)) {
                bytes += lengths[index];
                timer.note(fresh++, sender, frame);
            }
        }
        return fresh;
    }

    FrameTimer timer() {
        return timer;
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

    SequenceTracker tracker(int sender) {
        return trackers[sender];
    }

    /** Without FCS. */
    long bytes() {
        return bytes;
    }

    long foreignFrames() {
        return foreign;
    }
}
