package io.bitcuts.dataplane.connections;

import io.bitcuts.ports.frame.Descriptors;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.packet.Reason;
import io.bitcuts.rules.guard.ConnectionState;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.memory.RawMemory;
import java.util.stream.Stream;

/**
 * Gives the keyed frames of a burst their verdicts, by way of the tracker. One worker owns it, and it allocates nothing.
 *
 * <p>The result is that of taking the frames one by one. Frames that need the rules wait, so as to share a lookup, until
 * the burst ends or a frame comes whose state may depend on their verdicts.
 */
public final class TrackingClassifier {

    private static final int WAITING_CELLS = 2048;
    private static final int LIKENESS_BITS = 12;
    /** The slots that one duty cycle sweeps. A worker without frames may sleep between two, so it takes more. */
    private static final int BUSY_SWEEP = 128;

    private static final int IDLE_SWEEP = 2048;

    private final SlotTable table;
    private final SlotPool pool;
    private final Tracker tracker;
    private final Fragments fragments;
    private final PacketReader reader = new PacketReader();
    private final Packet[] packets =
            Stream.generate(Packet::new).limit(FrameBurst.CAPACITY).toArray(Packet[]::new);
    private final Reason[] reasons = new Reason[FrameBurst.CAPACITY];
    private final RuleLookup lookup;
    private final boolean stateful;

    /** By hash, the batch in which a new flow last waited, above its {@link Packet#likeness}. */
    private final int[] waitingFlows = new int[WAITING_CELLS];

    private int batch = 1;

    // Of the burst in hand. The masks have a bit for each frame.
    private long pairBits;
    private int directionBit;
    private int now;
    private long waiting;
    private long opening;
    private long firstFragments;
    private long denied;
    private boolean hintsAreOld;

    TrackingClassifier(Connections shared) {

        this.table = shared.table();
        this.pool = shared.pool();
        this.tracker = new Tracker(shared);
        this.fragments = new Fragments(shared);
        this.lookup = new RuleLookup(shared, packets);
        this.stateful = shared.options().stateful();
    }

    /** Frees what has expired, a little at a time. A worker calls it in every duty cycle. */
    public void sweep(long nowNs, boolean idle) {
        pool.sweep(Ticks.at(nowNs), idle ? IDLE_SWEEP : BUSY_SWEEP);
    }

    /**
     * Writes the verdicts of the frames that have a key, which arrived on this port. Returns a bit for each that the
     * tracker itself denied, for a {@link #reason}.
     */
    public long classify(TrackedRules rules, KeyedBurst burst, int port, long nowNs, int[] verdicts) {
        begin(port, nowNs);
        int count = burst.frames().size();
        if (burst.plain() && !rules.countsConnections()) {
            hashPlain(burst);
            tracker.lookAhead(packets, count);
            for (int frame = 0; (frame = continuePlainly(rules, burst, frame, verdicts)) < count; frame++) {
                completePlain(burst, frame);
                classifyOne(rules, burst, frame, verdicts);
            }
        } else {
            for (long left = burst.keyedFrames(); left != 0; left &= left - 1) {
                read(burst, Long.numberOfTrailingZeros(left));
            }
            tracker.lookAhead(packets, count);
            for (long left = burst.keyedFrames(); left != 0; left &= left - 1) {
                classifyOne(rules, burst, Long.numberOfTrailingZeros(left), verdicts);
            }
        }
        settle(rules, burst, verdicts);
        return denied;
    }

    /** Decides a burst of one frame as if it had this state, and leaves the connections alone. */
    long classifyAssuming(int state, TrackedRules rules, KeyedBurst burst, int[] verdicts) {
        begin(0, 0);
        Packet packet = packets[0];
        packet.state = state;
        packet.opens = false;
        packet.side = 1;
        read(burst, 0);
        packet.firstVerdict = Verdict.of(Verdict.NO_RULE, Action.PERMIT);
        route(rules, 0, verdicts);
        settle(rules, burst, verdicts);
        return denied;
    }

    public Reason reason(int frame) {
        return reasons[frame];
    }

    ConnectionState state(int frame) {
        return ConnectionState.values()[packets[frame].state];
    }

    private void begin(int port, long nowNs) {
        pairBits = Tuple.ofPair(port / 2);
        directionBit = Direction.ofPort(port) == Direction.FORWARD ? 0 : Slot.REVERSE;
        now = Ticks.at(nowNs);
        denied = 0;
        hintsAreOld = false;
    }

    private void hashPlain(KeyedBurst burst) {
        long keys = burst.keys(Space.IPV4).address();
        int count = burst.frames().size();
        for (int frame = 0; frame < count; frame++) {
            long key = keys + (long) frame * Long.BYTES;
            Packet packet = packets[frame];
            packet.setPlain(pairBits, RawMemory.getLong(key), RawMemory.getLong(key + KeyBurst.WORD_STRIDE_BYTES));
            table.hash(packet);
        }
    }

    /** Takes frames for as long as they only continue their connections, and returns the first that does not. */
    private int continuePlainly(TrackedRules rules, KeyedBurst burst, int first, int[] verdicts) {
        long descriptors = burst.frames().descriptorsAddress();
        int count = burst.frames().size();
        int frame = first;
        for (; frame < count; frame++) {
            Packet packet = packets[frame];
            if (!tracker.seePlainly(
                    packet, Descriptors.address(descriptors, frame), Descriptors.length(descriptors, frame), now)) {
                break;
            }
            routeKnown(rules, packet, frame, verdicts);
        }
        return frame;
    }

    private void completePlain(KeyedBurst burst, int frame) {
        if (!PacketReader.completePlain(
                packets[frame], burst.frames().address(frame), burst.frames().length(frame))) {
            read(burst, frame);
            tracker.lookAgain(packets[frame]);
        }
    }

    private void read(KeyedBurst burst, int frame) {
        reader.read(
                packets[frame],
                pairBits,
                burst.frames().address(frame),
                burst.frames().length(frame));
        table.hash(packets[frame]);
    }

    private void classifyOne(TrackedRules rules, KeyedBurst burst, int frame, int[] verdicts) {
        Packet packet = packets[frame];
        int cell = waitingFlows[(int) packet.hash & WAITING_CELLS - 1];
        boolean flowWaits = cell >>> LIKENESS_BITS == batch && cell != (batch << LIKENESS_BITS | packet.likeness());
        // Any frame may open or close a connection that connlimit counts.
        if (flowWaits || packet.kind == Packet.LATER_FRAGMENT || rules.countsConnections()) {
            settle(rules, burst, verdicts);
        }
        if (packet.kind == Packet.LATER_FRAGMENT) {
            followFirst(rules, burst, frame, verdicts);
            return;
        }
        if (hintsAreOld && packet.hint == SlotIndex.NONE) {
            tracker.lookAgain(packet);
        }
        firstFragments |= packet.firstFragment ? 1L << frame : 0;
        tracker.see(packet, now);
        route(rules, frame, verdicts);
    }

    /** Gives a frame whose state is known its verdict, or has it wait for the rules. */
    private void route(TrackedRules rules, int frame, int[] verdicts) {
        Packet packet = packets[frame];
        if (packet.opens) {
            opening |= 1L << frame;
            waiting |= 1L << frame;
            waitingFlows[(int) packet.hash & WAITING_CELLS - 1] = batch << LIKENESS_BITS | packet.likeness();
        } else if (packet.state == Tracker.UNTRACKED) {
            waiting |= 1L << frame;
        } else if (stateful && packet.state == Tracker.INVALID) {
            deny(frame, Reason.INVALID, verdicts);
        } else if (stateful && Slot.ended(packet.firstVerdict)) {
            deny(frame, Reason.CONNECTION_ENDED, verdicts);
        } else {
            routeKnown(rules, packet, frame, verdicts);
        }
    }

    private void routeKnown(TrackedRules rules, Packet packet, int frame, int[] verdicts) {
        int verdict = TrackedRules.UNDECIDED;
        if (stateful) {
            int first = packet.firstVerdict ^ directionBit;
            boolean asFirst = (first >>> Integer.SIZE - 1 | packet.side) == 0;
            // Rules without guards would only say of an unanswered packet what they said of the first.
            if (packet.state != Tracker.NEW || (asFirst && packet.likeFirst && !rules.guarded())) {
                verdict = asFirst ? rules.countable(first) : Verdict.UNCOUNTED + Action.PERMIT_CODE;
            }
        } else if (packet.state == Tracker.ESTABLISHED) {
            verdict = packet.ipv6() ? rules.ofEstablishedIpv6() : rules.ofEstablishedIpv4();
        }
        verdicts[frame] = verdict;
        if (verdict == TrackedRules.UNDECIDED) {
            waiting |= 1L << frame;
        }
    }

    private void settle(TrackedRules rules, KeyedBurst burst, int[] verdicts) {
        if (waiting != 0) {
            lookup.decide(rules, burst, waiting, verdicts);
            waiting = 0;
        }
        if (opening != 0) {
            open(verdicts);
            opening = 0;
            batch = batch % (1 << Integer.SIZE - 1 - LIKENESS_BITS) + 1;
        }
        for (; firstFragments != 0; firstFragments &= firstFragments - 1) {
            int frame = Long.numberOfTrailingZeros(firstFragments);
            FrameBurst frames = burst.frames();
            fragments.remember(
                    packets[frame],
                    verdicts[frame],
                    pairBits,
                    directionBit,
                    frames.address(frame),
                    frames.length(frame),
                    now);
        }
    }

    private void open(int[] verdicts) {
        long permitted = 0;
        for (long left = opening; left != 0; left &= left - 1) {
            int frame = Long.numberOfTrailingZeros(left);
            boolean opens = packets[frame].opens && Verdict.actionCode(verdicts[frame]) != Action.DENY_CODE;
            permitted |= opens ? 1L << frame : 0;
        }
        if (permitted == 0) {
            return;
        }
        hintsAreOld = true;
        pool.lock();
        pool.expect(Long.bitCount(permitted));
        for (; permitted != 0; permitted &= permitted - 1) {
            int frame = Long.numberOfTrailingZeros(permitted);
            int slot = lookup.groupsHaveRoom()
                    ? tracker.open(packets[frame], verdicts[frame] & ~Slot.REVERSE | directionBit, now)
                    : SlotIndex.NONE;
            if (slot == SlotIndex.NONE) {
                pool.countRefusal();
                deny(frame, Reason.CONNECTIONS_FULL, verdicts);
            } else {
                lookup.joinGroups(slot);
            }
        }
        pool.unlock();
    }

    private void followFirst(TrackedRules rules, KeyedBurst burst, int frame, int[] verdicts) {
        Packet packet = packets[frame];
        packet.opens = false;
        if (!fragments.recall(
                packet,
                pairBits,
                directionBit,
                burst.frames().address(frame),
                burst.frames().length(frame),
                now)) {
            packet.state = Tracker.INVALID;
            deny(frame, Reason.UNKNOWN_FRAGMENT, verdicts);
        } else if (packet.firstVerdict == Verdict.UNCOUNTED + Action.DENY_CODE) {
            deny(frame, packet.state == Tracker.INVALID ? Reason.INVALID : Reason.UNKNOWN_FRAGMENT, verdicts);
        } else if (Verdict.actionCode(packet.firstVerdict) == Action.DENY_CODE
                || !lookup.deniesFragment(rules, burst, frame, verdicts)) {
            verdicts[frame] = rules.countable(packet.firstVerdict);
        }
    }

    private void deny(int frame, Reason reason, int[] verdicts) {
        verdicts[frame] = Verdict.UNCOUNTED + Action.DENY_CODE;
        reasons[frame] = reason;
        denied |= 1L << frame;
    }
}
