package io.bitcuts.dataplane.http;

import org.jspecify.annotations.Nullable;

/** A body of unknown length, which ends with its connection. The next part is asked for once the last has been sent. */
public interface BodyStream extends AutoCloseable {
    /** May take a moment, and may give no bytes. Null after the last part. An interrupt asks for an early end. */
    byte @Nullable [] next();

    /** Runs on the event loop, perhaps during {@link #next}. */
    @Override
    void close();
}
