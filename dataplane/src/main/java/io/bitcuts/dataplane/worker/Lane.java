package io.bitcuts.dataplane.worker;

import io.bitcuts.dataplane.packet.CaptureSource;
import io.bitcuts.dataplane.port.Descriptors;
import io.bitcuts.dataplane.port.FrameBurst;
import io.bitcuts.dataplane.port.PortQueue;

/** The path of the frames that one worker receives from one port. */
final class Lane {
    private final FrameBurst frames = new FrameBurst();
    private final int[] verdicts = new int[FrameBurst.CAPACITY];
    private final PortQueue source;
    private final boolean fromCapture;
    private final Judge judge;
    private final Dispatcher dispatcher;
    private final FrameCounters counters;
    private int waiting;

    Lane(PortQueue source, Judge judge, Dispatcher dispatcher, FrameCounters counters) {
        this.source = source;
        this.fromCapture = source instanceof CaptureSource;
        this.judge = judge;
        this.dispatcher = dispatcher;
        this.counters = counters;
    }

    /** Takes one burst all the way, and returns how many frames moved. */
    int poll(Assignment rules, boolean receiving, long nowNs) {
        // Waiting frames lie in the source's buffers, which another receive would take back.
        if (waiting > 0) {
            int before = waiting;
            waiting = dispatcher.send(nowNs);
            return before - waiting;
        }
        if (!receiving || source.receive(frames) == 0) {
            return 0;
        }
        int deniedKeyless = judge.judge(rules.policy(), frames, fromCapture, verdicts);
        RuleTally tally = rules.tally();
        counters.received(frames.size(), tally == null ? sumOfLengths() : tally.count(frames, verdicts));
        counters.deniedByRules(dispatcher.dispatch(frames, verdicts) - deniedKeyless);
        waiting = dispatcher.send(nowNs);
        return frames.size();
    }

    private int sumOfLengths() {
        long descriptors = frames.descriptorsAddress();
        int count = frames.size();
        int bytes = 0;
        for (int index = 0; index < count; index++) {
            bytes += Descriptors.length(descriptors, index);
        }
        return bytes;
    }

    boolean holdsFrames() {
        return waiting > 0;
    }

    boolean exhausted() {
        return source.exhausted();
    }

    void abandon() {
        dispatcher.abandon();
        waiting = 0;
    }
}
