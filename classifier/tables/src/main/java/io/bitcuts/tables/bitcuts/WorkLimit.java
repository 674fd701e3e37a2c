package io.bitcuts.tables.bitcuts;

/** Bounds the bytes and the work of one attempt at a table. Work is counted, not timed, so builds are repeatable. */
final class WorkLimit {
    private final long limitBytes;
    private long workLeft;

    WorkLimit(long limitBytes, long work) {
        this.limitBytes = limitBytes;
        this.workLeft = work;
    }

    long limitBytes() {
        return limitBytes;
    }

    void requireRoomFor(long bytes) {
        if (bytes > limitBytes) {
            throw new Exceeded();
        }
    }

    /** Charges for looking at some rules once. */
    void spend(long rules) {
        workLeft -= rules;
        if (workLeft < 0) {
            throw new Exceeded();
        }
    }

    /** Ends the attempt. */
    static final class Exceeded extends RuntimeException {
        Exceeded() {
            super(null, null, false, false);
        }
    }
}
