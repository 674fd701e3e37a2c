package io.bitcuts.dataplane.worker;

import java.util.stream.Stream;
import org.agrona.BufferUtil;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.status.AtomicCounter;
import org.agrona.concurrent.status.CountersReader;

/**
 * Makes Agrona's counters off the heap, each on cache lines of its own. They lie in no shared file, and errors go to no
 * {@code DistinctErrorLog}: the control socket is the one reader, and a worker's first error ends the process.
 */
final class Counters {
    private Counters() {}

    static AtomicCounter create() {
        int bytes = CountersReader.COUNTER_LENGTH;
        return new AtomicCounter(new UnsafeBuffer(BufferUtil.allocateDirectAligned(bytes, bytes)), 0);
    }

    static AtomicCounter[] create(int count) {
        return Stream.generate(Counters::create).limit(count).toArray(AtomicCounter[]::new);
    }
}
