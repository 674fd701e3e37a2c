package io.bitcuts.trafficgen.traffic;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.shim.HugePages;
import io.bitcuts.tables.memory.RawMemory;
import io.bitcuts.text.Units;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The frames that one sender sends round and round, built ahead and off the heap. Each slot has one frame, on a cache
 * line of its own, and a descriptor:
 *
 * <pre>
 *  63            24 23                        16 15      0
 * | frame's offset | SCTP checksum's offset or 0 | length |
 * </pre>
 */
public final class FrameCycle {
    private static final long MAX_BYTES = 4L << 30;

    private static final int CACHE_LINE_BYTES = 64;
    private static final int OFFSET_SHIFT = 24;
    private static final int SCTP_SHIFT = 16;
    /** Below this many headers for each, senders do not divide the traffic: each sends all of it. */
    private static final int LEAST_SHARE = 1024;

    private final Traffic traffic;
    private final int signature;
    private final int[] headers;
    private final int[] verdicts;
    private final long[] descriptors;
    /** Each slot's {@link Fingerprint}, shifted left by one, and in the low bit whether the frame should pass. */
    private final long[] marks;

    private final long base;

    private FrameCycle(Traffic traffic, FrameLayout layout, int[] headers, int sender, long maxBytes, Arena arena) {
        this.traffic = traffic;
        this.signature = Stamp.firstSignature(layout.seed()) + sender;
        this.headers = headers;
        this.descriptors = new long[headers.length];
        this.marks = new long[headers.length];
        FrameWriter writer = new FrameWriter(layout, Stamp.of(0, signature));
        long bytes = place(writer);
        if (bytes > maxBytes) {
            throw new InputException("traffic " + traffic.name() + ": " + traffic.size() + " frames of size "
                    + layout.size() + " need more than the limit of " + Units.formatBytes(MAX_BYTES)
                    + "; use fewer headers or smaller frames");
        }
        this.verdicts = traffic.verdicts(headers, layout);
        this.base = HugePages.allocate(arena, bytes).address();
        for (int slot = 0; slot < headers.length; slot++) {
            byte[] frame = writer.write(traffic.keys().get(headers[slot]), length(slot));
            MemorySegment.copy(frame, 0, RawMemory.ALL, JAVA_BYTE, address(slot), length(slot));
            marks[slot] = Fingerprint.of(address(slot), length(slot)) << 1
                    | (ExpectedVerdicts.passes(verdicts[slot]) ? 1 : 0);
        }
    }

    /** All of the traffic, in frames that live as long as the arena. Short traffic is repeated to fill a burst. */
    public static FrameCycle of(Traffic traffic, FrameLayout layout, Arena arena) {
        return forSenders(traffic, layout, 0, 1, arena).getFirst();
    }

    /** A cycle for each sender. Together they hold every header equally often. Their signatures start with that of {@code first}. */
    static List<FrameCycle> forSenders(Traffic traffic, FrameLayout layout, int first, int senders, Arena arena) {
        List<FrameCycle> cycles = new ArrayList<>();
        for (int sender = 0; sender < senders; sender++) {
            int[] share = share(traffic.size(), layout.size().pattern().size(), sender, senders);
            cycles.add(new FrameCycle(traffic, layout, share, first + sender, MAX_BYTES / senders, arena));
        }
        return cycles;
    }

    private static int[] share(int headers, int patternLength, int sender, int senders) {
        int first = (int) ((long) headers * sender / senders);
        if (headers >= LEAST_SHARE * senders) {
            return IntStream.range(first, (int) ((long) headers * (sender + 1) / senders))
                    .toArray();
        }
        // A frame holds one stamp, so a burst needs distinct slots; and a short cycle must end where the sizes do.
        int slots = headers;
        while (slots < FrameBurst.CAPACITY || slots % patternLength != 0) {
            slots += headers;
        }
        return IntStream.range(0, slots).map(slot -> (first + slot) % headers).toArray();
    }

    private long place(FrameWriter writer) {
        long offset = 0;
        for (int slot = 0; slot < headers.length; slot++) {
            Key key = traffic.keys().get(headers[slot]);
            int length = writer.length(key, slot);
            boolean sctp = Transport.protocol(key.transport()) == Transport.SCTP;
            long sctpChecksum = sctp ? writer.transportStart(key) + SctpChecksum.OFFSET : 0;
            descriptors[slot] = offset << OFFSET_SHIFT | sctpChecksum << SCTP_SHIFT | length;
            offset += (long) Math.ceilDiv(length, CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
        }
        return offset;
    }

    /** Stamps the frames from {@code firstSlot} on, wrapping at the end, and describes them in the burst. */
    public void fill(FrameBurst burst, int firstSlot, int firstSequence, int frames) {
        long memory = RawMemory.bounded(base);
        int slot = firstSlot;
        for (int index = 0; index < frames; index++) {
            long descriptor = descriptors[slot];
            long frame = memory + (descriptor >>> OFFSET_SHIFT);
            int length = (char) descriptor;
            long stamp = Stamp.of(firstSequence + index, signature);
            int sctpChecksum = (int) (descriptor >>> SCTP_SHIFT) & 0xFF;
            if (sctpChecksum != 0) {
                SctpChecksum.update(frame + sctpChecksum, Stamp.read(frame + length) ^ stamp);
            }
            Stamp.write(frame + length, stamp);
            burst.set(index, frame, length);
            slot = slot + 1 == descriptors.length ? 0 : slot + 1;
        }
        burst.size(frames);
    }

    public Traffic traffic() {
        return traffic;
    }

    public int signature() {
        return signature;
    }

    public int slots() {
        return headers.length;
    }

    /** The position in the {@link Traffic} of a slot's header. */
    public int header(int slot) {
        return headers[slot];
    }

    /** A {@link Verdict}, or {@link ExpectedVerdicts#UNKNOWABLE}. */
    public int verdict(int slot) {
        return verdicts[slot];
    }

    /** Whether the rules send some frame to a numbered port, which need not be the opposite one. */
    boolean forwardsByNumber() {
        return Arrays.stream(verdicts)
                .anyMatch(verdict -> verdict != ExpectedVerdicts.UNKNOWABLE
                        && Verdict.actionCode(verdict) >= Action.FIRST_FORWARD_CODE);
    }

    /** 1 if the rules surely let the slot's frame through, else 0, so that counting needs no branch. */
    public long passCount(int slot) {
        return marks[slot] & 1;
    }

    /** Whether a frame with this {@link Fingerprint} can be the slot's. */
    public boolean holds(int slot, long fingerprint) {
        return (marks[slot] & ~1L) == fingerprint << 1;
    }

    public long address(int slot) {
        return base + (descriptors[slot] >>> OFFSET_SHIFT);
    }

    /** Without the FCS. */
    public int length(int slot) {
        return (char) descriptors[slot];
    }

    /** A copy of a slot's frame. */
    public byte[] frame(int slot) {
        return RawMemory.ALL.asSlice(address(slot), length(slot)).toArray(JAVA_BYTE);
    }

    /** The mean size of a frame, FCS included. */
    public double meanFrameBytes() {
        return lengths().average().orElseThrow() + FrameSize.FCS_BYTES;
    }

    /** Without the FCS. */
    public int maxLength() {
        return lengths().max().orElseThrow();
    }

    private IntStream lengths() {
        return Arrays.stream(descriptors).mapToInt(descriptor -> (char) descriptor);
    }
}
