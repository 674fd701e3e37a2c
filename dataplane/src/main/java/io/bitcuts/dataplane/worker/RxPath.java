package io.bitcuts.dataplane.worker;

import io.bitcuts.dataplane.connections.TrackedRules;
import io.bitcuts.ports.frame.Descriptors;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.port.CaptureSource;
import io.bitcuts.ports.port.PortQueue;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import org.jspecify.annotations.Nullable;

/** The path of the frames that one worker receives from one port. */
final class RxPath {
    private final FrameBurst frames = new FrameBurst();
    private final int[] verdicts = new int[FrameBurst.CAPACITY];
    private final PortQueue source;
    private final int worker;
    private final int port;
    private final Direction direction;
    private final boolean fromCapture;
    private final FrameClassifier classifier;
    private final Dispatcher dispatcher;
    private final FrameCounters counters;
    private volatile @Nullable FrameTap tap;
    private int waiting;

    RxPath(
            PortQueue source,
            int worker,
            int port,
            FrameClassifier classifier,
            Dispatcher dispatcher,
            FrameCounters counters) {
        this.source = source;
        this.worker = worker;
        this.port = port;
        this.direction = Direction.ofPort(port);
        this.fromCapture = source instanceof CaptureSource;
        this.classifier = classifier;
        this.dispatcher = dispatcher;
        this.counters = counters;
    }

    /** Takes one burst all the way, and returns how many frames moved. */
    int poll(Directions<Assignment> assignments, boolean receiving, long nowNs) {
        // Waiting frames lie in the source's buffers, which another receive would take back.
        if (waiting > 0) {
            int before = waiting;
            waiting = dispatcher.send(nowNs);
            return before - waiting;
        }
        if (!receiving || source.receive(frames) == 0) {
            return 0;
        }
        counters.arrived(frames.size());
        Assignment rules = assignments.get(direction);
        int deniedKeyless = rules.policy() instanceof TrackedRules tracked
                ? classifier.track(tracked, worker, port, frames, fromCapture, nowNs, verdicts)
                : classifier.classify(rules.policy(), frames, fromCapture, verdicts);
        FrameTap capture = tap;
        if (capture != null) {
            capture.offer(
                    port,
                    frames,
                    verdicts,
                    rules.policy() instanceof TrackedRules tracked ? tracked.policy() : rules.policy(),
                    nowNs);
        }
        WorkerRuleCounters ruleCounters = rules.ruleCounters();
        counters.received(frames.size(), ruleCounters == null ? sumOfLengths() : ruleCounters.count(frames, verdicts));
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

    void tap(@Nullable FrameTap newTap) {
        tap = newTap;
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
