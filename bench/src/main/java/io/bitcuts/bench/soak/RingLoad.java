package io.bitcuts.bench.soak;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.packet.SampleFrames;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.rules.header.Key;
import io.bitcuts.tables.memory.RawMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Sends numbered frames into a ring, and shows those that come back to a {@link VerdictCheck}. */
final class RingLoad {
    private static final int FRAME_BYTES = 60;
    private static final int SLOT_BYTES = 64;

    /** The number takes the place of the MAC addresses, which the dataplane does not read. */
    private static final int NUMBER_OFFSET = 0;

    /** Time that this thread loses beyond these is not made up, since a wire would bring no flood after a stall. */
    private static final int MOST_FRAMES_AT_ONCE = 4 * FrameBurst.CAPACITY;

    private final FrameBurst outgoing = new FrameBurst();
    private final FrameBurst incoming = new FrameBurst();
    private final PortQueue ring;
    private final MemorySegment frames;
    private final int keyMask;
    private final VerdictCheck check;
    private final Supplier<RuleRevision> acknowledged;
    private long sent;
    private long refused;
    private long returned;

    RingLoad(PortQueue ring, List<Key> keys, VerdictCheck check, Supplier<RuleRevision> acknowledged) {
        this.ring = ring;
        this.keyMask = keys.size() - 1;
        this.check = check;
        this.acknowledged = acknowledged;
        frames = Arena.ofAuto().allocate((long) keys.size() * SLOT_BYTES, SLOT_BYTES);
        for (int index = 0; index < keys.size(); index++) {
            MemorySegment frame = MemorySegment.ofArray(SampleFrames.plain(keys.get(index)));
            MemorySegment.copy(frame, 0, frames, (long) index * SLOT_BYTES, FRAME_BYTES);
        }
    }

    /** Offers frames at a rate. One that finds the ring full is refused, as a NIC would miss it. */
    void offer(double framesPerSecond, BooleanSupplier goOn) {
        double owed = 0;
        long lastNs = System.nanoTime();
        while (goOn.getAsBoolean()) {
            long nowNs = System.nanoTime();
            owed = Math.min(MOST_FRAMES_AT_ONCE, owed + (nowNs - lastNs) * framesPerSecond / 1e9);
            lastNs = nowNs;
            boolean due = owed >= FrameBurst.CAPACITY;
            if (due) {
                owed -= FrameBurst.CAPACITY;
                sendBurst();
            }
            if (receiveBurst() == 0 && !due) {
                Thread.onSpinWait();
            }
        }
    }

    private void sendBurst() {
        check.sending(sent, acknowledged.get());
        for (int index = 0; index < FrameBurst.CAPACITY; index++) {
            long address = frames.address() + ((sent + index) & keyMask) * SLOT_BYTES;
            RawMemory.putLong(address + NUMBER_OFFSET, sent + index);
            outgoing.set(index, address, FRAME_BYTES);
        }
        outgoing.size(FrameBurst.CAPACITY);
        int taken = ring.transmit(outgoing, 0);
        sent += taken;
        refused += FrameBurst.CAPACITY - taken;
    }

    private int receiveBurst() {
        int count = ring.receive(incoming);
        for (int index = 0; index < count; index++) {
            check.cameBack(Math.min(RawMemory.getLong(incoming.address(index) + NUMBER_OFFSET), sent));
        }
        returned += count;
        return count;
    }

    /** Takes in what has come back. */
    void drain() {
        int count;
        do {
            count = receiveBurst();
        } while (count > 0);
    }

    long sent() {
        return sent;
    }

    long refused() {
        return refused;
    }

    long returned() {
        return returned;
    }
}
