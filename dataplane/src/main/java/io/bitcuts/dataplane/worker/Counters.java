package io.bitcuts.dataplane.worker;

import java.util.stream.Stream;
import org.agrona.BufferUtil;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.status.AtomicCounter;
import org.agrona.concurrent.status.CountersReader;

/** Makes counters off the heap, each on cache lines of its own. */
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
