package io.bitcuts.trafficgen.load;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.Port;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.trafficgen.traffic.Fingerprint;
import io.bitcuts.trafficgen.traffic.Segments;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayQueue;
import org.agrona.collections.Long2LongHashMap;
import org.agrona.concurrent.NanoClock;

/**
 * Plays both ends of many connections on one thread. Each segment is sent only once the one before it has come through,
 * and again if it does not. Few connections are under way at once, so the device sets the pace and no queue overflows.
 */
final class Exchange implements Runnable {
    private static final int UNDER_WAY = 256;

    /** With so many failures the device's table is full, or a limit holds, and the rest would only time out. */
    private static final int MOST_FAILURES = 2 * UNDER_WAY;

    private static final long ABSENT = -1;

    private final Segments segments;
    private final int attempts;
    private final long tickNs;
    private final NanoClock clock;
    private final Side[] sides;
    private final FrameBurst arrivals = new FrameBurst();

    /** By the digest of each segment that is under way: the ticks that it has waited, above its number. */
    private final Long2LongHashMap awaited = new Long2LongHashMap(4 * UNDER_WAY, 0.5f, ABSENT);

    private final BitSet completed;
    private long startNs;
    private long lastTickNs;
    private long lastCompletionNs;
    private int started;
    private int failed;
    private long retransmitted;
    private volatile boolean done;

    /** One of our ports, and the segments that wait to leave by it. */
    private final class Side {
        final PortQueue[] queues;
        final IntArrayQueue waiting = new IntArrayQueue(4 * UNDER_WAY, -1);
        final FrameBurst burst = new FrameBurst();
        int taken;
        int queue;

        Side(Port port, int queueCount) {
            queues = IntStream.range(0, queueCount).mapToObj(port::queue).toArray(PortQueue[]::new);
        }

        void transmit() {
            if (taken == burst.size() && !waiting.isEmpty()) {
                int count = Math.min(waiting.size(), FrameBurst.CAPACITY);
                for (int index = 0; index < count; index++) {
                    int frame = waiting.pollInt();
                    burst.set(index, segments.address(frame), segments.length(frame));
                }
                burst.size(count);
                taken = 0;
                queue = (queue + 1) % queues.length;
            }
            taken += taken < burst.size() ? queues[queue].transmit(burst, taken) : 0;
            for (PortQueue each : queues) {
                each.flush();
            }
        }
    }

    /** A segment is given up after {@code patienceNs}, in which it is sent {@code attempts} times. */
    Exchange(Segments segments, List<Port> ports, int queues, int attempts, long patienceNs, NanoClock clock) {
        this.segments = segments;
        this.attempts = attempts;
        this.tickNs = patienceNs / attempts;
        this.clock = clock;
        this.sides = ports.stream().map(port -> new Side(port, queues)).toArray(Side[]::new);
        this.completed = new BitSet(segments.connections());
    }

    void start() {
        startNs = clock.nanoTime();
        lastTickNs = startNs;
        lastCompletionNs = startNs;
    }

    @Override
    public void run() {
        long nowNs = clock.nanoTime();
        for (Side side : sides) {
            for (PortQueue queue : side.queues) {
                for (int index = 0, count = queue.receive(arrivals); index < count; index++) {
                    arrive(side, Fingerprint.ofSegment(arrivals.address(index), arrivals.length(index)), nowNs);
                }
            }
        }
        if (nowNs - lastTickNs >= tickNs) {
            lastTickNs = nowNs;
            tick();
        }
        while (awaited.size() < UNDER_WAY && started < segments.connections() && failed < MOST_FAILURES) {
            send(started++ * segments.steps());
        }
        for (Side side : sides) {
            side.transmit();
        }
        done = awaited.isEmpty();
    }

    private void send(int frame) {
        awaited.put(Fingerprint.ofSegment(segments.address(frame), segments.length(frame)), frame);
        side(segments.reverse(frame)).waiting.addInt(frame);
    }

    private Side side(boolean inside) {
        return sides[inside ? sides.length - 1 : 0];
    }

    private void arrive(Side side, long digest, long nowNs) {
        long entry = awaited.get(digest);
        int frame = (int) entry;
        if (entry == ABSENT || !side.equals(side(!segments.reverse(frame)))) {
            return;
        }
        awaited.remove(digest);
        if ((frame + 1) % segments.steps() == 0) {
            completed.set(frame / segments.steps());
            lastCompletionNs = nowNs;
        } else {
            send(frame + 1);
        }
    }

    /** The first tick may come at once, so it counts for nothing. */
    private void tick() {
        for (Map.Entry<Long, Long> entry : new HashMap<>(awaited).entrySet()) {
            int frame = entry.getValue().intValue();
            long ticks = (entry.getValue() >>> Integer.SIZE) + 1;
            if (ticks > attempts) {
                awaited.remove(entry.getKey());
                failed++;
                continue;
            }
            awaited.put(entry.getKey().longValue(), ticks << Integer.SIZE | frame);
            if (ticks > 1) {
                side(segments.reverse(frame)).waiting.addInt(frame);
                retransmitted++;
            }
        }
    }

    /** Once this is true, or the thread has stopped, the rest may be read. */
    boolean done() {
        return done;
    }

    BitSet completed() {
        return completed;
    }

    int started() {
        return started;
    }

    long retransmitted() {
        return retransmitted;
    }

    /** Until the last connection that was completed. */
    double seconds() {
        return (double) (lastCompletionNs - startNs) / 1e9;
    }
}
