package io.bitcuts.bench.lookup;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.shim.Affinity;
import io.bitcuts.shim.JitWatch;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.memory.RawMemory;
import io.bitcuts.tables.table.Table;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/**
 * Times a table as dpdk-test-acl times its own: on one core, in bursts of 64, from headers in network byte order.
 *
 * <pre>
 * | source address | destination address | source port : 16 | destination port : 16 | 0 : 8 | detail : 16 | protocol : 8 |
 * </pre>
 */
public final class LookupTimer {
    private static final int IPV4_WORDS = Family.IPV4.words();
    private static final int IPV6_WORDS = Family.IPV6.words();
    private static final int BURSTS_BETWEEN_CLOCK_READS = 32;
    private static final Duration WARM_UP_ROUND = Duration.ofMillis(50);
    private static final long MAX_WARM_UP_ROUNDS =
            JitWatch.patience(Duration.ofSeconds(6)).dividedBy(WARM_UP_ROUND);

    private final Table table;
    private final int words;
    private final int count;
    private final MemorySegment headers;
    private final KeyBurst burst;
    private final int[] matches = new int[KeyBurst.CAPACITY];
    /** Each header's latest answer from the timed loop itself. */
    private final int[] answers;

    private int next;
    private long done;

    /** The keys are of the table's family, and there is at least one. A short list is repeated to fill a burst. */
    public LookupTimer(Table table, List<Key> keys) {
        Family family = table.family();
        this.table = table;
        this.words = family.words();
        this.count = keys.size();
        this.burst = new KeyBurst(family);
        this.answers = new int[Math.ceilDiv(count, KeyBurst.CAPACITY) * KeyBurst.CAPACITY];
        this.headers = Arena.ofAuto().allocate((long) answers.length * words * Long.BYTES, 64);
        ByteBuffer bytes = headers.asByteBuffer();
        for (int index = 0; index < answers.length; index++) {
            Key key = keys.get(index % count);
            for (int word = 0; word < family.addressWords(); word++) {
                bytes.putLong(key.word(word));
            }
            long transport = key.transport();
            bytes.putShort((short) Transport.sourcePort(transport))
                    .putShort((short) Transport.destinationPort(transport))
                    .putInt(Transport.detail(transport) << Byte.SIZE | Transport.protocol(transport));
        }
        burst.size(KeyBurst.CAPACITY);
    }

    /** The core on which both sides are timed: the last, since interrupts favour the first. */
    public static int cpu() {
        return Affinity.allowedCpus().getLast();
    }

    /** Runs until the JIT has gone quiet. Unpinned, so that the compiler's threads are not confined to one core. */
    public void warmUp() {
        JitWatch jit = new JitWatch();
        int quietRounds = 0;
        for (int round = 0; round < MAX_WARM_UP_ROUNDS && quietRounds < 4; round++) {
            run(WARM_UP_ROUND);
            quietRounds = jit.quiet() ? quietRounds + 1 : 0;
        }
    }

    /** Millions of lookups a second, with the calling thread pinned meanwhile. */
    public double mpps(Duration duration) {
        List<Integer> before = Affinity.ofCurrentThread();
        Affinity.pinCurrentThread(cpu());
        try {
            return run(duration);
        } finally {
            Affinity.restrictCurrentThread(before);
        }
    }

    /** What the timed loop answered for each key. It is run on over any keys that it has not reached yet. */
    public int[] answers() {
        while (done < answers.length) {
            lookUpBurst();
        }
        return Arrays.copyOf(answers, count);
    }

    private double run(Duration duration) {
        long doneBefore = done;
        long startNs = System.nanoTime();
        long elapsedNs;
        do {
            for (int bursts = 0; bursts < BURSTS_BETWEEN_CLOCK_READS; bursts++) {
                lookUpBurst();
            }
            elapsedNs = System.nanoTime() - startNs;
        } while (elapsedNs < duration.toNanos());
        return (done - doneBefore) * 1e3 / elapsedNs;
    }

    private void lookUpBurst() {
        long first = headers.address() + (long) next * words * Long.BYTES;
        if (words == IPV4_WORDS) {
            readHeaders(first, burst.address(), IPV4_WORDS);
        } else {
            readHeaders(first, burst.address(), IPV6_WORDS);
        }
        table.classify(burst, matches);
        System.arraycopy(matches, 0, answers, next, KeyBurst.CAPACITY);
        next = next + KeyBurst.CAPACITY == answers.length ? 0 : next + KeyBurst.CAPACITY;
        done += KeyBurst.CAPACITY;
    }

    /** The JIT unrolls it where the number of words is a constant. */
    private static void readHeaders(long headers, long keys, int words) {
        for (int index = 0; index < KeyBurst.CAPACITY; index++) {
            long header = headers + (long) index * words * Long.BYTES;
            long key = keys + (long) index * Long.BYTES;
            for (int word = 0; word < words - 1; word++) {
                RawMemory.putLong(
                        key + (long) word * KeyBurst.WORD_STRIDE_BYTES,
                        Long.reverseBytes(RawMemory.getLong(header + (long) word * Long.BYTES)));
            }
            long last = Long.reverseBytes(RawMemory.getLong(header + (words - 1L) * Long.BYTES));
            long split = Transport.ofPorts(Long.rotateLeft(last, Integer.SIZE));
            RawMemory.putLong(
                    key + (words - 1L) * KeyBurst.WORD_STRIDE_BYTES,
                    split + (split & -1L << Transport.PROTOCOL_SHIFT - 1));
        }
    }
}
