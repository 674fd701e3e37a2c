package io.bitcuts.dataplane.connections;

import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.guard.PacketFields;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Direction;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.policy.Policy;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.agrona.UnsafeApi;

/**
 * Asks new rules about each connection's first packet, and keeps their verdict in its slot. It runs beside the workers
 * and takes none of their locks, so that they never wait for a thread that may lose its core.
 */
final class Review {
    private final SlotTable table;
    private final int now;
    private final Tuple tuple = new Tuple();
    private final List<Batch> batches = new ArrayList<>();
    private long ended;

    Review(SlotTable table, Directions<Policy> policies, int now) {
        this.table = table;
        this.now = now;
        for (Direction direction : Direction.values()) {
            for (Family family : Family.values()) {
                batches.add(new Batch(policies.get(direction), family));
            }
        }
    }

    /** Returns how many connections it ended. */
    long run(int slots) {
        for (int number = 0; number < slots; number++) {
            long slot = table.slot(number);
            long identity = identify(number);
            int verdict = Slot.verdict(slot);
            if (tuple.low != 0 && Slot.ticksLeft(slot, now) > 0 && !Slot.ended(verdict)) {
                batches.get(2 * Slot.direction(verdict).ordinal() + (tuple.ipv6() ? 1 : 0))
                        .add(number, identity, verdict, Slot.firstFlags(slot));
            }
        }
        batches.forEach(Batch::decide);
        return ended;
    }

    private long identify(int number) {
        VarHandle.acquireFence();
        SlotTable.read(table.slot(number), table.annex(number), tuple);
        table.hash(tuple);
        return tuple.hash + tuple.swapped;
    }

    /** If the slot has passed to another connection meanwhile, the new rules opened that one, and it is left alone. */
    private void replace(int number, long identity, int before, int after) {
        long verdict = table.slot(number) + Slot.VERDICT;
        if (identify(number) == identity && UnsafeApi.compareAndSetInt(null, verdict, before, after)) {
            if (identify(number) != identity) {
                UnsafeApi.compareAndSetInt(null, verdict, after, before);
            } else if (Slot.ended(after)) {
                ended++;
            }
        }
    }

    /** First packets of one direction and IP version. */
    private final class Batch implements PacketFields {
        private final Policy policy;
        private final KeyBurst keys;
        private final int[] numbers = new int[KeyBurst.CAPACITY];
        private final long[] identities = new long[KeyBurst.CAPACITY];
        private final int[] vlans = new int[KeyBurst.CAPACITY];
        private final int[] before = new int[KeyBurst.CAPACITY];
        private final int[] after = new int[KeyBurst.CAPACITY];

        Batch(Policy policy, Family family) {
            this.policy = policy;
            this.keys = new KeyBurst(family);
            keys.fields(this);
        }

        void add(int number, long identity, int verdict, int tcpFlags) {
            int index = keys.size();
            keys.size(index + 1);
            tuple.writeKey(keys, index, tcpFlags);
            numbers[index] = number;
            identities[index] = identity;
            before[index] = verdict;
            vlans[index] = tuple.outerVlan();
            if (keys.size() == KeyBurst.CAPACITY) {
                decide();
            }
        }

        void decide() {
            policy.decide(Space.whole(keys.family()), keys, after);
            for (int index = 0; index < keys.size(); index++) {
                int verdict = after[index] | before[index] & Slot.REVERSE;
                if (verdict != before[index]) {
                    replace(numbers[index], identities[index], before[index], verdict);
                }
            }
            keys.size(0);
        }

        @Override
        public long get(int index, Field field) {
            return field == Field.STATE ? Tracker.NEW : field == Field.VLAN ? vlans[index] : UNKNOWN;
        }

        @Override
        public long clockNs() {
            return 0;
        }

        @Override
        public boolean areReal() {
            return false;
        }
    }
}
