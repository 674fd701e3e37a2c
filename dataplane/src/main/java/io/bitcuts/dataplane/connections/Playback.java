package io.bitcuts.dataplane.connections;

import io.bitcuts.ports.capture.CapturedPacket;
import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.ports.packet.BurstParser;
import io.bitcuts.ports.packet.FrameFields;
import io.bitcuts.ports.packet.Parsed;
import io.bitcuts.ports.packet.Reason;
import io.bitcuts.rules.guard.AssumedFields;
import io.bitcuts.rules.guard.ConnectionState;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.guard.PacketFields;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.trace.TraceLine;
import io.bitcuts.tables.policy.CompiledPolicy;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Decides the packets of a capture or the lines of a trace in order, by their own clock, with the tracker and the
 * limits that a worker would use. One thread owns it.
 */
public final class Playback {
    /** Longer than any timeout, and short enough for {@link Ticks}. */
    private static final long LONGEST_STEP_NS = TimeUnit.DAYS.toNanos(120);

    /** Captures from several queues are out of order by less than this. */
    private static final long DISORDER_NS = TimeUnit.SECONDS.toNanos(1);

    /**
     * @param verdict {@link Verdict#UNCOUNTED} plus an action's code if the tracker decided
     * @param state null if connections are not tracked
     * @param denial why the tracker denied the packet, if it did
     */
    public record Outcome(
            int verdict,
            @Nullable ConnectionState state,
            @Nullable Reason denial) {}

    private final Directions<CompiledPolicy> policies;
    private final @Nullable Directions<TrackedRules> tracked;
    private final boolean guarded;
    private final Fields fields = new Fields();
    private final KeyedBurst burst = new KeyedBurst(new BurstParser(), fields);
    private final FrameBurst frames = new FrameBurst();
    private final int[] verdicts = new int[1];
    private MemorySegment memory = Arena.ofAuto().allocate(2048);
    private @Nullable AssumedFields assumed;
    private long epochNs;
    private long latestNs = -1;
    private long clockNs;

    public Playback(Directions<CompiledPolicy> policies, TrackingOptions options) {
        this.policies = policies;
        List<RuleNeeds> needs = policies.distinct().stream()
                .map(policy -> new RuleNeeds(policy.rules()))
                .toList();
        this.guarded = needs.stream().anyMatch(RuleNeeds::guarded);
        if (options.stateful() || needs.stream().anyMatch(RuleNeeds::tracks)) {
            Connections connections = new Connections(options, 1);
            this.tracked = policies.map(policy -> TrackedRules.of(connections, policy, policy.rules()));
        } else {
            this.tracked = null;
        }
    }

    public boolean tracks() {
        return tracked != null;
    }

    public Outcome decide(Direction direction, Parsed.Keyed parsed, CapturedPacket packet) {
        if (guarded || tracked != null) {
            // Zeros stand for what the snapshot left out.
            load(Arrays.copyOf(
                    packet.bytes(), Math.clamp(packet.wireBytes(), packet.bytes().length, CapturedPacket.MAX_BYTES)));
        }
        assumed = null;
        return decide(direction, parsed.space(), parsed.key(), packet.timestampNs());
    }

    public Outcome decide(Direction direction, TraceLine line) {
        if (tracked != null) {
            load(KeyFrames.of(line.key(), (int) line.fields().get(0, Field.VLAN)));
        }
        assumed = line.fields();
        return decide(direction, Space.whole(line.key().family()), line.key(), line.timeNs());
    }

    private Outcome decide(Direction direction, Space space, Key key, long timeNs) {
        advance(timeNs);
        if (tracked == null) {
            return new Outcome(policies.get(direction).decide(space, key, fields), null, null);
        }
        TrackedRules rules = tracked.get(direction);
        rules.connections().pool().sweep(Ticks.at(clockNs), Integer.MAX_VALUE);
        TrackingClassifier classifier = rules.connections().classifier(0);
        burst.set(frames, space, key);
        Long state = assumed == null ? null : assumed.given().get(Field.STATE);
        long denied = state == null
                ? classifier.classify(rules, burst, direction.ordinal(), clockNs, verdicts)
                : classifier.classifyAssuming(state.intValue(), rules, burst, verdicts);
        return new Outcome(verdicts[0], classifier.state(0), denied == 0 ? null : classifier.reason(0));
    }

    private void advance(long timeNs) {
        epochNs = timeNs;
        if (latestNs >= 0 && timeNs > latestNs) {
            clockNs += Math.min(timeNs - latestNs, LONGEST_STEP_NS);
        }
        if (timeNs > latestNs || timeNs < latestNs - DISORDER_NS) {
            latestNs = timeNs;
        }
    }

    private void load(byte[] frame) {
        if (frame.length > memory.byteSize()) {
            memory = Arena.ofAuto().allocate(2L * frame.length);
        }
        MemorySegment.copy(frame, 0, memory, ValueLayout.JAVA_BYTE, 0, frame.length);
        frames.set(0, memory.address(), frame.length);
        frames.size(1);
    }

    private final class Fields implements PacketFields {
        @Override
        public long get(int index, Field field) {
            if (field.isTime()) {
                return field.at(TimeUnit.NANOSECONDS.toSeconds(epochNs));
            }
            return assumed == null
                    ? FrameFields.get(frames.address(0), frames.length(0), field)
                    : assumed.get(0, field);
        }

        @Override
        public long clockNs() {
            return clockNs;
        }

        @Override
        public boolean areReal() {
            return true;
        }
    }
}
