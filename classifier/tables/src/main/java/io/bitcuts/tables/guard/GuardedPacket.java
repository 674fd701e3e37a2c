package io.bitcuts.tables.guard;

import io.bitcuts.rules.guard.AddressSet;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.ConnectionState;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.guard.Grouping;
import io.bitcuts.rules.guard.PacketFields;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.key.KeyBurst;

/** The packet that guards are running on, with its mark and flags. One thread owns it and reuses it. */
public final class GuardedPacket {
    private static final int IPV4_BYTES = 20;
    private static final int IPV6_BYTES = 40;
    private static final int TCP_BYTES = 20;
    private static final int UDP_BYTES = 8;
    private static final int MOST_CACHED_MEMBERS = 30_000;

    /** A flag is set while it holds the packet's serial number, so none needs clearing. */
    private final long[] flags = new long[Condition.SetFlag.MAX_FLAGS];

    private KeyBurst keys = new KeyBurst(Family.IPV4);
    private AddressSet[] sets = {};
    private int index;
    private long serial;
    private long mark;
    private boolean untracked;
    private boolean readUnknown;

    /** Keeps the JIT from dropping the loads that fetch members ahead. */
    @SuppressWarnings("UnusedVariable")
    private int fetched;

    /** @param newSets the rule set's sets, in the order of their names */
    public void beginBurst(KeyBurst newKeys, AddressSet[] newSets) {
        keys = newKeys;
        sets = newSets;
    }

    public boolean hasLargeSets() {
        for (AddressSet set : sets) {
            if (set.size() > MOST_CACHED_MEMBERS) {
                return true;
            }
        }
        return false;
    }

    public void begin(int keyIndex) {
        index = keyIndex;
        serial++;
        mark = 0;
        untracked = false;
    }

    /** Whether an entry with this guard and this verdict decides the packet. */
    public boolean meets(Check guard, int verdict) {
        readUnknown = false;
        boolean holds = guard.holds(this);
        return readUnknown ? Verdict.actionCode(verdict) != Action.DENY_CODE : holds;
    }

    long get(Field field) {
        if (field == Field.MARK) {
            return mark;
        }
        if (untracked && field == Field.STATE) {
            return ConnectionState.UNTRACKED.ordinal();
        }
        long value = keys.fields().get(index, field);
        if (value >= 0) {
            return value;
        }
        readUnknown |= value == PacketFields.UNKNOWN;
        return value == PacketFields.AS_KEY_IMPLIES ? implied(field) : value;
    }

    private long implied(Field field) {
        int protocol = Transport.protocol(transport());
        if (field == Field.NEXT_HEADER) {
            return protocol;
        }
        boolean shortHeader =
                Transport.hasPorts(protocol) || protocol == keys.family().icmp();
        return (long) (keys.family() == Family.IPV4 ? IPV4_BYTES : IPV6_BYTES)
                + (protocol == Transport.TCP ? TCP_BYTES : shortHeader ? UDP_BYTES : 0);
    }

    private long transport() {
        return keys.word(index, keys.family().transportWord());
    }

    private long high(boolean destination) {
        if (keys.family() == Family.IPV6) {
            return keys.word(index, destination ? 2 : 0);
        }
        return keys.word(index, 0) << (destination ? Integer.SIZE : 0) & -1L << Integer.SIZE;
    }

    private long low(boolean destination) {
        return keys.family() == Family.IPV6 ? keys.word(index, destination ? 3 : 1) : 0;
    }

    boolean isIn(int set, boolean destination) {
        return sets[set].covers(keys.family(), high(destination), low(destination));
    }

    void fetchMembers(int set, boolean destination) {
        fetched += sets[set].neighbours(keys.family(), high(destination));
    }

    /** Never zero. An address hashes alike as a source and as a destination, as recent lists need. */
    long group(Grouping grouping, KeyedHash hash) {
        long group = hash.mix(keys.family().ordinal(), 0);
        group = withAddress(group, false, grouping.sourceBits(), hash);
        group = withAddress(group, true, grouping.destinationBits(), hash);
        long ports = (grouping.sourcePort() ? (long) Transport.sourcePort(transport()) << Short.SIZE : 0)
                | (grouping.destinationPort() ? Transport.destinationPort(transport()) : 0);
        return hash.mix(group, ports) | 1;
    }

    private long withAddress(long group, boolean destination, int bits, KeyedHash hash) {
        return bits == 0
                ? group
                : hash.mix(
                        hash.mix(group, leading(high(destination), bits)), leading(low(destination), bits - Long.SIZE));
    }

    private static long leading(long word, int bits) {
        return bits <= 0 ? 0 : word & -1L << Long.SIZE - Math.min(bits, Long.SIZE);
    }

    boolean isReal() {
        return keys.fields().areReal();
    }

    long clockNs() {
        return keys.fields().clockNs();
    }

    long connections(long group) {
        return keys.fields().connections(index, group);
    }

    boolean hasFlag(int flag) {
        return flags[flag] == serial;
    }

    // Effects always hold.

    boolean setFlag(int flag, boolean on) {
        flags[flag] = on ? serial : 0;
        return true;
    }

    boolean setMark(long cleared, long flipped) {
        mark = mark & ~cleared ^ flipped;
        return true;
    }

    boolean untrack() {
        untracked = true;
        keys.fields().untrack(index);
        return true;
    }
}
