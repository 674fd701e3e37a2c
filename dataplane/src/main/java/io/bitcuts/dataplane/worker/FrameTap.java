package io.bitcuts.dataplane.worker;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.live.LivePolicy;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.tables.policy.Policy;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * Copies the frames that a capture wants from one worker to a ring, which one other thread empties. The worker never
 * waits: a frame that finds no room is counted and skipped.
 *
 * <pre>
 * 0      8          16     20     24       28       32
 * | time | revision | port | rule | action | length | the frame, up to SNAP_BYTES |
 * </pre>
 */
public final class FrameTap {
    public static final int SNAP_BYTES = 16_384;

    /** In place of a rule's number, for a frame that no rule was asked about. */
    public static final int NOT_ASKED = -1;

    private static final int RING_BYTES = 1 << 20;
    private static final int MESSAGE_TYPE = 1;
    private static final int REVISION_OFFSET = 8;
    private static final int PORT_OFFSET = 16;
    private static final int RULE_OFFSET = 20;
    private static final int ACTION_OFFSET = 24;
    private static final int LENGTH_OFFSET = 28;
    private static final int FRAME_OFFSET = 32;

    private final RingBuffer ring = new OneToOneRingBuffer(
            new UnsafeBuffer(ByteBuffer.allocateDirect(RING_BYTES + RingBufferDescriptor.TRAILER_LENGTH)));
    private final UnsafeBuffer frame = new UnsafeBuffer();
    private final Filter filter;
    private final AtomicLongArray skipped;
    private long wanted;

    /**
     * Which frames to copy.
     *
     * @param rule the number of the rule that must have decided, or 0 for any verdict
     * @param direction null for both
     */
    public record Filter(
            boolean deniedOnly, int rule, @Nullable Direction direction, long count) {}

    /**
     * A frame in the ring, whose bytes are valid until the reader returns.
     *
     * @param revision of the list in which the rule has its number
     */
    public record Copy(
            long nanoTime, long revision, int port, int rule, Action action, int wireBytes, long address, int bytes) {}

    public FrameTap(Filter filter, int ports) {
        this.filter = filter;
        this.skipped = new AtomicLongArray(ports);
        this.wanted = filter.count();
    }

    void offer(int port, FrameBurst frames, int[] verdicts, Policy policy, long nowNs) {
        if (filter.direction() != null && filter.direction() != Direction.ofPort(port)) {
            return;
        }
        RuleList rules = policy instanceof LivePolicy live ? live.rules() : null;
        int missed = 0;
        for (int index = 0; index < frames.size() && wanted > 0; index++) {
            int verdict = verdicts[index];
            int rule = verdict < 0
                    ? NOT_ASKED
                    : rules == null ? Verdict.rule(verdict) : rules.number(Verdict.rule(verdict));
            int action = Verdict.actionCode(verdict);
            if ((filter.deniedOnly() && action != Action.DENY_CODE) || (filter.rule() != 0 && filter.rule() != rule)) {
                continue;
            }
            int bytes = Math.min(frames.length(index), SNAP_BYTES);
            int at = missed > 0 ? RingBuffer.INSUFFICIENT_CAPACITY : ring.tryClaim(MESSAGE_TYPE, FRAME_OFFSET + bytes);
            if (at < 0) {
                missed++;
                continue;
            }
            AtomicBuffer buffer = ring.buffer();
            buffer.putLong(at, nowNs);
            buffer.putLong(at + REVISION_OFFSET, rules == null ? 0 : rules.revision());
            buffer.putInt(at + PORT_OFFSET, port);
            buffer.putInt(at + RULE_OFFSET, rule);
            buffer.putInt(at + ACTION_OFFSET, action);
            buffer.putInt(at + LENGTH_OFFSET, frames.length(index));
            frame.wrap(frames.address(index), bytes);
            buffer.putBytes(at + FRAME_OFFSET, frame, 0, bytes);
            ring.commit(at);
            wanted--;
        }
        skipped.setRelease(port, skipped.getPlain(port) + missed);
    }

    /** Takes up to so many frames, and returns how many there were. */
    public int drain(Consumer<Copy> reader, int limit) {
        return ring.read((_, buffer, at, length) -> reader.accept(copyAt(buffer, at, length)), limit);
    }

    private static Copy copyAt(MutableDirectBuffer buffer, int at, int length) {
        return new Copy(
                buffer.getLong(at),
                buffer.getLong(at + REVISION_OFFSET),
                buffer.getInt(at + PORT_OFFSET),
                buffer.getInt(at + RULE_OFFSET),
                new Action(buffer.getInt(at + ACTION_OFFSET)),
                buffer.getInt(at + LENGTH_OFFSET),
                buffer.addressOffset() + at + FRAME_OFFSET,
                length - FRAME_OFFSET);
    }

    public long skipped(int port) {
        return skipped.get(port);
    }
}
