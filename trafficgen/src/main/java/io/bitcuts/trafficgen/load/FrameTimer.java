package io.bitcuts.trafficgen.load;

import io.bitcuts.ports.frame.FrameBurst;
import java.util.List;

/**
 * Times the frames of one received burst. Frames that a port took together mostly come back together, and share their
 * times, so they are looked up and recorded once for each such run.
 */
final class FrameTimer {
    /** A frame is noted as its sender above its number, so that one comparison says whether it continues a run. */
    private static final int SENDER_SHIFT = 56;

    private static final long NUMBER_MASK = (1L << SENDER_SHIFT) - 1;

    private final Sender[] senders;
    private final OfferLog.Reader[] offers;
    private final long[] noted = new long[FrameBurst.CAPACITY];
    private final LatencyRecorder latency = new LatencyRecorder();
    private final Latencies transits = new Latencies();

    FrameTimer(List<Sender> senders) {
        this.senders = senders.toArray(Sender[]::new);
        this.offers =
                senders.stream().map(sender -> sender.offers().new Reader()).toArray(OfferLog.Reader[]::new);
    }

    void note(int index, int sender, long frame) {
        noted[index] = (long) sender << SENDER_SHIFT | frame;
    }

    /** Records the first {@code count} frames noted. */
    void record(int count, long nowNs) {
        for (OfferLog.Reader reader : offers) {
            reader.catchUp();
        }
        int first = 0;
        while (first < count) {
            first = recordRun(first, count, nowNs);
        }
        latency.publish();
    }

    /** Returns where the next run starts. */
    private int recordRun(int first, int count, long nowNs) {
        int sender = (int) (noted[first] >>> SENDER_SHIFT);
        long frame = noted[first] & NUMBER_MASK;
        long takenNs = offers[sender].takenNs(frame);
        int end = first + 1;
        if (takenNs != OfferLog.FORGOTTEN) {
            long span = Math.min(FrameBurst.CAPACITY, offers[sender].endFrame() - frame);
            while (end < count && Long.compareUnsigned(noted[end] - noted[first], span) < 0) {
                end++;
            }
            transits.record(nowNs - takenNs, end - first);
        }
        if (senders[sender].paces(frame)) {
            for (int index = first; index < end; index++) {
                latency.stage(nowNs - senders[sender].dueNs(noted[index] & NUMBER_MASK), 1);
            }
        } else {
            latency.stage(nowNs - senders[sender].dueNs(frame), end - first);
        }
        return end;
    }

    /** From when each frame was due. Any thread may read it. */
    LatencyRecorder latency() {
        return latency;
    }

    /** From when the port took each frame. It may be read once the receiving thread has finished. */
    Latencies transits() {
        return transits;
    }
}
