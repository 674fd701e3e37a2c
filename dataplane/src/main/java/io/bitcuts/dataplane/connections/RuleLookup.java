package io.bitcuts.dataplane.connections;

import io.bitcuts.ports.frame.FrameBurst;
import io.bitcuts.rules.guard.AssumedFields;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.guard.PacketFields;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.memory.RawMemory;
import io.bitcuts.tables.policy.Policy;
import java.util.Arrays;
import java.util.Objects;
import org.agrona.collections.LongArrayList;

/** Asks the rules about some frames of a burst, and tells their guards what the tracker knows. One worker owns it. */
final class RuleLookup implements PacketFields {
    private static final Space[] SPACES = Space.values();

    private final Connections shared;
    private final Packet[] packets;
    private final KeyBurst[] keysOfFamily = {new KeyBurst(Family.IPV4), new KeyBurst(Family.IPV6)};
    private final int[] frameOfKey = new int[FrameBurst.CAPACITY];
    private final int[] verdictOfKey = new int[FrameBurst.CAPACITY];

    /** The groups that a new connection would count in. Rules that count get one frame at a time. */
    private final LongArrayList groups = new LongArrayList(FrameBurst.CAPACITY, 0);

    private PacketFields ofFrames = AssumedFields.DEFAULTS;
    private boolean real;

    RuleLookup(Connections shared, Packet[] packets) {
        this.shared = shared;
        this.packets = packets;
        Arrays.stream(keysOfFamily).forEach(keys -> keys.fields(this));
    }

    /** Writes the verdict of each frame that has a bit in {@code frames}. */
    void decide(TrackedRules rules, KeyedBurst burst, long frames, int[] verdicts) {
        real = true;
        groups.clear();
        for (Space space : SPACES) {
            long chosen = frames & burst.framesOf(space);
            int count = chosen == 0 ? 0 : decide(rules.policy(), burst, space, chosen);
            for (int key = 0; key < count; key++) {
                verdicts[frameOfKey[key]] = verdictOfKey[key];
            }
        }
    }

    /** Whether a rule about fragments denies a later one. If so, it writes the verdict. */
    boolean deniesFragment(TrackedRules rules, KeyedBurst burst, int frame, int[] verdicts) {
        Space space = (burst.framesOf(Space.IPV4_LATER_FRAGMENT) >>> frame & 1) != 0
                ? Space.IPV4_LATER_FRAGMENT
                : Space.IPV6_LATER_FRAGMENT;
        if (rules.fragmentDenials().isEmpty() || (burst.framesOf(space) >>> frame & 1) == 0) {
            return false;
        }
        // Its datagram has met the limits already.
        real = false;
        decide(rules.policy(), burst, space, 1L << frame);
        verdicts[frame] = verdictOfKey[0];
        return rules.fragmentDenials().get(Verdict.rule(verdictOfKey[0]));
    }

    private int decide(Policy policy, KeyedBurst burst, Space space, long chosen) {
        KeyBurst keys = keysOfFamily[space.family().ordinal()];
        long from = burst.keys(space).address();
        long to = keys.address();
        long ofSpace = burst.framesOf(space);
        int words = space.family().words();
        int count = 0;
        for (long left = chosen; left != 0; left &= left - 1) {
            int source = Long.bitCount(ofSpace & (left - 1 & ~left));
            for (int word = 0; word < words; word++) {
                RawMemory.putLong(
                        KeyBurst.wordAddress(to, count, word),
                        RawMemory.getLong(KeyBurst.wordAddress(from, source, word)));
            }
            frameOfKey[count++] = Long.numberOfTrailingZeros(left);
        }
        keys.size(count);
        ofFrames = burst.fields();
        policy.decide(space, keys, verdictOfKey);
        return count;
    }

    @Override
    public long get(int index, Field field) {
        return field == Field.STATE ? packets[frameOfKey[index]].state : ofFrames.get(frameOfKey[index], field);
    }

    @Override
    public long clockNs() {
        return ofFrames.clockNs();
    }

    @Override
    public boolean areReal() {
        return real;
    }

    @Override
    public void untrack(int index) {
        packets[frameOfKey[index]].state = Tracker.UNTRACKED;
        packets[frameOfKey[index]].opens = false;
    }

    /** As in Linux, a connection joins a group with its first packet or never. */
    @Override
    public long connections(int index, long group) {
        Packet packet = packets[frameOfKey[index]];
        GroupCounts counts = Objects.requireNonNull(shared.groups());
        shared.pool().lock();
        int open = counts.count(group);
        shared.pool().unlock();
        if (packet.opens) {
            groups.addLong(group);
        }
        return packet.opens || packet.state >= Tracker.INVALID ? open + 1 : open;
    }

    // The caller of these holds the pool's lock.

    boolean groupsHaveRoom() {
        return groups.isEmpty() || Objects.requireNonNull(shared.groups()).hasRoomFor(groups.size());
    }

    void joinGroups(int slot) {
        for (int at = 0; at < groups.size(); at++) {
            Objects.requireNonNull(shared.groups()).join(slot, groups.getLong(at));
        }
    }
}
