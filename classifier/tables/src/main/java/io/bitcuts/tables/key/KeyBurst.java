package io.bitcuts.tables.key;

import io.bitcuts.rules.guard.AssumedFields;
import io.bitcuts.rules.guard.PacketFields;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.tables.memory.RawMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * Up to 64 keys of one family, off the heap, with the working space that a lookup needs. One thread owns it, which
 * lets tables stay immutable and shared.
 *
 * <pre>
 * | word 0 of 64 keys | word 1 of 64 keys | ... five words in either family | scratch |
 * </pre>
 */
public final class KeyBurst {
    public static final int CAPACITY = 64;
    public static final int WORD_STRIDE_BYTES = CAPACITY * Long.BYTES;
    public static final int SCRATCH_OFFSET = 5 * WORD_STRIDE_BYTES;
    public static final int SCRATCH_BYTES = 3 * 1024;

    private static final ThreadLocal<KeyBurst[]> SPARES =
            ThreadLocal.withInitial(() -> new KeyBurst[] {new KeyBurst(Family.IPV4), new KeyBurst(Family.IPV6)});

    private final Family family;
    private final MemorySegment memory = Arena.ofAuto().allocate(SCRATCH_OFFSET + SCRATCH_BYTES, 64);
    private PacketFields fields = AssumedFields.DEFAULTS;
    private int size;

    public KeyBurst(Family family) {
        this.family = family;
    }

    /** A burst of one key, which the calling thread may use until it next calls this. */
    public static KeyBurst holding(Key key) {
        KeyBurst burst = SPARES.get()[key.family().ordinal()];
        burst.size(0);
        burst.fields(AssumedFields.DEFAULTS);
        burst.add(key);
        return burst;
    }

    public Family family() {
        return family;
    }

    public int size() {
        return size;
    }

    /** Declares how many keys, counted from index 0, have been set. */
    public void size(int keys) {
        if (keys < 0 || keys > CAPACITY) {
            throw new IllegalArgumentException("a burst holds up to " + CAPACITY + " keys, not " + keys);
        }
        size = keys;
    }

    public PacketFields fields() {
        return fields;
    }

    /** Names where guards learn what the keys do not say. */
    public void fields(PacketFields newFields) {
        fields = newFields;
    }

    /** Where the words start. Valid only while this burst is reachable. */
    public long address() {
        return RawMemory.bounded(memory.address());
    }

    public long word(int index, int word) {
        return RawMemory.getLong(wordAddress(address(), index, word));
    }

    public void setWord(int index, int word, long value) {
        RawMemory.putLong(wordAddress(address(), index, word), value);
    }

    /** For loops that keep {@link #address} in a register. The masks hold any arguments inside the burst. */
    public static long wordAddress(long burstAddress, int index, int word) {
        return burstAddress + (long) (word & 7) * WORD_STRIDE_BYTES + (long) (index & (CAPACITY - 1)) * Long.BYTES;
    }

    public void add(Key key) {
        if (key.family() != family) {
            throw new IllegalArgumentException("an " + key.family() + " key in an " + family + " burst");
        }
        size(size + 1);
        for (int word = 0; word < family.words(); word++) {
            setWord(size - 1, word, key.word(word));
        }
    }

    public Key key(int index) {
        return Key.ofWords(family, word -> word(index, word));
    }
}
