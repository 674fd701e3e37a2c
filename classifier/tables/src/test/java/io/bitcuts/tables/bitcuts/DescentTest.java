package io.bitcuts.tables.bitcuts;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.memory.VectorModule;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The CPU decides which descent the other tests run. This one runs both. */
class DescentTest {
    private static final int MOST_BITS = 12;
    private static final int NODE = Layout.HEAD_BYTES;

    @ParameterizedTest
    @CsvSource({
        "PextDescent, IPV4, 1",
        "PextDescent, IPV6, 1",
        "BytewiseDescent, IPV4, 1",
        "BytewiseDescent, IPV6, 1",
        "BytewiseDescent, IPV4, 4",
        "BytewiseDescent, IPV6, 4"
    })
    void takesEachKeyToTheChildThatItsBitsName(String name, Family family, int lanes) {
        assertThat(VectorModule.PRESENT)
                .as("the vector module, which this loads")
                .isTrue();
        int words = family.words();
        Descent descent = Specializer.instantiate(name, Descent.class, words, lanes);
        SplittableRandom random = new SplittableRandom(1);
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment table = arena.allocate(NODE + Layout.nodeBytes(words, MOST_BITS), Long.BYTES);
            for (int child = 0; child < 1 << MOST_BITS; child++) {
                table.asSlice(NODE + Layout.childrenOffset(words)).setAtIndex(ValueLayout.JAVA_INT, child, ~child);
            }
            for (int round = 0; round < 500; round++) {
                long[] masks = new long[words];
                random.ints(1 + round % MOST_BITS, 0, words * Long.SIZE).forEach(bit -> masks[bit / 64] |= 1L << bit);
                table.asSlice(NODE).copyFrom(MemorySegment.ofArray(masks));
                KeyBurst burst = new KeyBurst(family);
                for (int key = 0; key < KeyBurst.CAPACITY; key++) {
                    burst.add(Key.ofFields(family, field -> random.nextLong() & family.fieldMax(field)));
                    Lanes.setReference(burst.address(), key, NODE);
                }
                long keys = round % 7 == 0 ? -1 : random.nextLong() >>> round;
                if (round % 3 == 0) {
                    descent.fromNodes(table.address(), burst.address(), keys);
                } else {
                    descent.fromRoot(table.address() + NODE, masks, burst.address(), keys);
                }
                for (long left = keys; left != 0; left &= left - 1) {
                    int key = (int) Lanes.first(left);
                    assertThat(~Lanes.reference(burst.address(), key)).isEqualTo(index(burst, key, masks));
                }
            }
        }
    }

    private static int index(KeyBurst burst, int key, long[] masks) {
        long index = 0;
        for (int word = 0; word < masks.length; word++) {
            index = index << Long.bitCount(masks[word]) | Long.compress(burst.word(key, word), masks[word]);
        }
        return (int) index;
    }
}
