package io.bitcuts.dataplane.worker;

import io.bitcuts.dataplane.connections.KeyedBurst;
import io.bitcuts.dataplane.connections.TrackedRules;
import io.bitcuts.dataplane.connections.TrackingClassifier;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.packet.BurstFields;
import io.bitcuts.ports.packet.BurstParser;
import io.bitcuts.ports.packet.Reason;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.policy.Policy;
import java.util.Arrays;

/** Gives each frame of a burst its verdict. */
public final class FrameClassifier {
    private static final Space[] SPACES = Space.values();

    private final BurstParser parser = new BurstParser();
    private final int[] ofSpace = new int[FrameBurst.CAPACITY];
    private final int[] actionOfReason = new int[Reason.values().length];
    private final BurstFields fields = new BurstFields();
    private final KeyedBurst keyed = new KeyedBurst(parser, fields);
    private final FrameCounters counters;

    public FrameClassifier(EngineOptions options, FrameCounters counters) {
        this.counters = counters;
        for (Space space : SPACES) {
            parser.keys(space).fields(fields);
        }
        Arrays.fill(actionOfReason, Action.DENY_CODE);
        actionOfReason[Reason.ARP.ordinal()] = options.arp().code();
        actionOfReason[Reason.LINK_CONTROL.ordinal()] = options.linkControl().code();
        actionOfReason[Reason.NOT_IP.ordinal()] = options.nonIp().code();
    }

    /** Returns how many frames were denied without a key. Those are counted already. */
    public int classify(Policy policy, FrameBurst frames, boolean fromCapture, int[] verdicts) {
        if (parser.parse(frames, fromCapture)) {
            fields.begin(frames, BurstFields.ALL_FRAMES);
            policy.decide(Space.IPV4, parser.keys(Space.IPV4), verdicts);
            return 0;
        }
        for (Space space : SPACES) {
            if (parser.frames(space) != 0) {
                fields.begin(frames, parser.frames(space));
                policy.decide(space, parser.keys(space), ofSpace);
                scatter(parser.frames(space), verdicts);
            }
        }
        return classifyKeyless(verdicts);
    }

    /** The same, by way of the tracker, for frames that this worker received on this port. */
    int track(
            TrackedRules rules,
            int worker,
            int port,
            FrameBurst frames,
            boolean fromCapture,
            long nowNs,
            int[] verdicts) {
        boolean plain = parser.parse(frames, fromCapture);
        keyed.set(frames, parser, plain);
        fields.begin(frames, BurstFields.ALL_FRAMES);
        TrackingClassifier tracker = rules.connections().classifier(worker);
        long denied = tracker.classify(rules, keyed, port, nowNs, verdicts);
        for (long left = denied; left != 0; left &= left - 1) {
            counters.denied(tracker.reason(Long.numberOfTrailingZeros(left)));
        }
        return Long.bitCount(denied) + (plain ? 0 : classifyKeyless(verdicts));
    }

    private void scatter(long frames, int[] verdicts) {
        int key = 0;
        for (long left = frames; left != 0; left &= left - 1) {
            verdicts[Long.numberOfTrailingZeros(left)] = ofSpace[key++];
        }
    }

    private int classifyKeyless(int[] verdicts) {
        int denied = 0;
        for (long left = parser.keylessFrames(); left != 0; left &= left - 1) {
            int frame = Long.numberOfTrailingZeros(left);
            Reason reason = parser.reason(frame);
            int action = actionOfReason[reason.ordinal()];
            verdicts[frame] = Verdict.UNCOUNTED + action;
            if (action == Action.DENY_CODE) {
                counters.denied(reason);
                denied++;
            }
        }
        return denied;
    }
}
