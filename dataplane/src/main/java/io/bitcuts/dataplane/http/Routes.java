package io.bitcuts.dataplane.http;

/** Answers requests, on a thread that may block. */
public interface Routes {
    Response apply(Request request);

    /** Whether the answer for a path takes no time, and so need not wait behind those that do. */
    default boolean isInstant(String path) {
        return false;
    }
}
