package io.bitcuts.ports.device;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.shim.BurstCall;
import io.bitcuts.shim.HostException;
import io.bitcuts.shim.JitWatch;
import io.bitcuts.shim.ShimLibrary;
import io.bitcuts.shim.ShimReply;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.Stream;

/**
 * A queue inside the shim, which is crossed once for a burst.
 *
 * @param buffered whether frames may wait after a transmit; transmitting none then pushes them on
 */
public record ShimQueue(MemorySegment receiver, MemorySegment transmitter, long address, boolean buffered)
        implements PortQueue {
    private static final int WARM_UP_CALLS = 50_000;

    /** Checks that both sides lay a burst out alike, and has the crossing compiled before any frame depends on it. */
    public static void prepare(ShimLibrary library) {
        ShimReply layout = library.facts("bc_layout");
        if (layout.number("address") != FrameBurst.ADDRESS_OFFSET
                || layout.number("length") != FrameBurst.LENGTH_OFFSET
                || layout.number("tag") != FrameBurst.TAG_OFFSET
                || layout.number("bytes") != FrameBurst.DESCRIPTOR_BYTES
                || layout.number("burst") != FrameBurst.CAPACITY) {
            throw new HostException("the C shim is from another version of BitCuts; build or install it again");
        }
        MemorySegment nothing = library.symbol("bc_no_burst");
        FrameBurst burst = new FrameBurst();
        for (int call = 0; call < WARM_UP_CALLS && JitWatch.warmsUp(); call++) {
            GatedQueue queue = new GatedQueue(new ShimQueue(nothing, nothing, 0, call % 4 < 2));
            queue.receive(burst);
            burst.size(call % 2);
            queue.transmit(burst, 0);
            queue.flush();
        }
    }

    /** Queues of a device's classes that move nothing, to warm workers up on. There are none unless a shim is in use. */
    public static List<PortQueue> standIns() {
        return Stream.of(ShimLibrary.values())
                .filter(ShimLibrary::loaded)
                .findFirst()
                .map(library -> standIns(library.symbol("bc_no_burst")))
                .orElse(List.of());
    }

    private static List<PortQueue> standIns(MemorySegment nothing) {
        ShimQueue plain = new ShimQueue(nothing, nothing, 0, false);
        // Or the first link to fall would throw the compiled code away.
        GatedQueue shut = new GatedQueue(plain);
        shut.down(true);
        shut.pause();
        return List.of(new GatedQueue(plain), new GatedQueue(new ShimQueue(nothing, nothing, 0, true)), shut);
    }

    @Override
    public int receive(FrameBurst burst) {
        int count = BurstCall.invoke(receiver, address, burst.descriptorsAddress(), FrameBurst.CAPACITY);
        burst.size(count);
        return count;
    }

    @Override
    public int transmit(FrameBurst burst, int from) {
        int count = burst.size() - from;
        long first = burst.descriptorsAddress() + (long) from * FrameBurst.DESCRIPTOR_BYTES;
        return count <= 0 ? 0 : BurstCall.invoke(transmitter, address, first, count);
    }

    @Override
    public boolean flush() {
        return buffered && BurstCall.invoke(transmitter, address, 0, 0) > 0;
    }
}
