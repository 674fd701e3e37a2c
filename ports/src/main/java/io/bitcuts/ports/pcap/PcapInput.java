package io.bitcuts.ports.pcap;

import io.bitcuts.ports.capture.CaptureReader;
import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.packet.PacketParser;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.agrona.LangUtil;
import org.agrona.concurrent.OneToOneConcurrentArrayQueue;
import org.jspecify.annotations.Nullable;

/** A capture as a source of bursts. A thread of its own reads ahead, so a slow pipe never blocks the worker. */
final class PcapInput implements AutoCloseable {
    private static final int READ_AHEAD_PACKETS = 512;
    private static final long FULL_PAUSE_NS = 50_000;

    private record Item(CapturedPacket packet, byte[] frame) {}

    private final OneToOneConcurrentArrayQueue<Item> ahead = new OneToOneConcurrentArrayQueue<>(READ_AHEAD_PACKETS);
    /** Any frame fits while at least half is free. */
    private final MemorySegment buffer = Arena.ofAuto().allocate(4L * CapturedPacket.MAX_BYTES);

    private final long[] addresses = new long[FrameBurst.CAPACITY];
    private final CapturedPacket[] packets = new CapturedPacket[FrameBurst.CAPACITY];
    private int count;

    private volatile boolean closed;
    private volatile boolean ended;
    private volatile @Nullable Throwable failure;

    void start(CaptureReader reader) {
        Thread.ofPlatform().name("pcap-reader").daemon().start(() -> readAll(reader));
    }

    private void readAll(CaptureReader reader) {
        PacketParser parser = new PacketParser();
        try (reader) {
            for (CapturedPacket packet = reader.next(); packet != null && !closed; packet = reader.next()) {
                Item item = new Item(packet, parser.wholeFrame(packet));
                while (!ahead.offer(item) && !closed) {
                    LockSupport.parkNanos(FULL_PAUSE_NS);
                }
            }
            ended = true;
        } catch (RuntimeException | Error fault) {
            failure = fault;
        }
    }

    /** Throws the reader's error once every packet before it has been delivered. */
    int receive(FrameBurst burst) {
        Throwable fault = failure;
        long offset = 0;
        for (count = 0; count < FrameBurst.CAPACITY && offset <= buffer.byteSize() / 2; count++) {
            Item item = ahead.poll();
            if (item == null) {
                break;
            }
            MemorySegment.copy(item.frame, 0, buffer, ValueLayout.JAVA_BYTE, offset, item.frame.length);
            addresses[count] = buffer.address() + offset;
            packets[count] = item.packet;
            burst.set(count, addresses[count], item.frame.length);
            // Even an empty frame needs an address of its own.
            offset += item.frame.length + 1;
        }
        if (count == 0 && fault != null) {
            LangUtil.rethrowUnchecked(fault);
        }
        burst.size(count);
        return count;
    }

    /** The packet behind a frame of the last burst, or null if the frame came from elsewhere. */
    @Nullable
    CapturedPacket packetAt(long address) {
        // Other workers ask too, about frames of other ports, and must not look at the arrays.
        if (address < buffer.address() || address >= buffer.address() + buffer.byteSize()) {
            return null;
        }
        return packets[Arrays.binarySearch(addresses, 0, count, address)];
    }

    boolean exhausted() {
        return ended && ahead.isEmpty();
    }

    @Override
    public void close() {
        closed = true;
    }
}
