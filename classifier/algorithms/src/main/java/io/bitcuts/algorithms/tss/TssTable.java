package io.bitcuts.algorithms.tss;

import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.algorithms.updatable.AccessCounter;
import io.bitcuts.algorithms.updatable.Buckets;
import io.bitcuts.algorithms.updatable.Pool;
import io.bitcuts.algorithms.updatable.RankedLists;
import io.bitcuts.algorithms.updatable.Ranks;
import io.bitcuts.algorithms.updatable.UpdatableTable;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.memory.RawMemory;
import io.bitcuts.tables.table.Leaf;
import io.bitcuts.tables.table.Probe;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A hash table for each tuple of masks. Tuples are tried in the order of their best rules, a burst at a time, and a key
 * leaves once no later tuple can beat its match. An access is a hash slot or a rule.
 */
final class TssTable implements UpdatableTable {
    private static final Comparator<TupleTable> BY_RANK = Comparator.comparingLong(TupleTable::bestRank);

    private final Family family;
    private final BuildLimits limits;
    private final Pool pool = new Pool();
    private final Ranks ranks = new Ranks();
    private final Buckets buckets;
    private final Map<TupleMasks, TupleTable> tuples = new HashMap<>();
    private final List<TupleTable> order = new ArrayList<>();
    private long tupleBytes;
    private TupleTable[] tupleOfId = new TupleTable[16];
    private int[] hashOfId = new int[16];

    TssTable(Family family, BuildLimits limits) {
        this.family = family;
        this.limits = limits;
        this.buckets = new Buckets(pool, family);
    }

    @Override
    public Family family() {
        return family;
    }

    @Override
    public void classify(KeyBurst keys, int[] matches) {
        try {
            search(keys, matches, null);
        } finally {
            Reference.reachabilityFence(keys);
        }
    }

    @Override
    public Probe probe(Key key) {
        AccessCounter counter = new AccessCounter();
        int[] match = new int[1];
        search(KeyBurst.holding(key), match, counter);
        return counter.probe(match[0]);
    }

    private void search(KeyBurst keys, int[] matches, @Nullable AccessCounter counter) {
        long burst = keys.address();
        int size = keys.size();
        for (int index = 0; index < size; index++) {
            RawMemory.putLong(bestAddress(burst, index), Ranks.NONE);
        }
        long live = size == 0 ? 0 : -1L >>> (KeyBurst.CAPACITY - size);
        for (int at = 0; at < order.size() && live != 0; at++) {
            live = searchTuple(order.get(at), burst, live, counter);
        }
        for (int index = 0; index < size; index++) {
            matches[index] = Ranks.id(RawMemory.getLong(bestAddress(burst, index)));
        }
    }

    /** Gives the keys that this tuple could still improve. The first loop has no branch that depends on a key. */
    private long searchTuple(TupleTable tuple, long burst, long candidates, @Nullable AccessCounter counter) {
        TupleMasks masks = tuple.masks();
        long live = 0;
        long occupied = 0;
        for (long left = candidates; left != 0; left &= left - 1) {
            int index = Long.numberOfTrailingZeros(left);
            long slot = tuple.homeSlot(masks.hashOf(KeyBurst.wordAddress(burst, index, 0)));
            live |= (tuple.bestRank() - RawMemory.getLong(bestAddress(burst, index))) >>> 63 << index;
            occupied |= (slot | -slot) >>> 63 << index;
        }
        if (counter != null && live != 0) {
            counter.access();
        }
        for (long left = live & occupied; left != 0; left &= left - 1) {
            int index = Long.numberOfTrailingZeros(left);
            long key = KeyBurst.wordAddress(burst, index, 0);
            int bucket = tuple.bucket(masks.hashOf(key), counter);
            if (bucket != RankedLists.EMPTY) {
                if (counter != null) {
                    counter.reached(bucket);
                }
                long best = bestAddress(burst, index);
                RawMemory.putLong(best, buckets.firstMatch(bucket, key, RawMemory.getLong(best), counter));
            }
        }
        return live;
    }

    private static long bestAddress(long burst, int index) {
        return KeyBurst.wordAddress(burst, index, 0) + KeyBurst.SCRATCH_OFFSET;
    }

    @Override
    public int insert(Box box, long priority) {
        if (box.family() != family) {
            throw new IllegalArgumentException("an " + box.family() + " box in an " + family + " table");
        }
        long rank = ranks.add(priority);
        int id = Ranks.id(rank);
        if (id == hashOfId.length) {
            hashOfId = Arrays.copyOf(hashOfId, 2 * id);
            tupleOfId = Arrays.copyOf(tupleOfId, 2 * id);
        }
        TupleTable tuple = tupleFor(box, rank);
        int hash = tuple.masks().hashOf(box);
        tupleOfId[id] = tuple;
        hashOfId[id] = hash;
        setBucket(tuple, hash, buckets.insert(tuple.bucket(hash, null), box, rank));
        long bytes = bytes();
        if (bytes > limits.limitBytes()) {
            delete(id);
            tupleBytes -= tuple.bytes();
            tuple.shrinkBelow(2);
            tupleBytes += tuple.bytes();
            limits.checkBytes(bytes);
        }
        return id;
    }

    /** The tuple of a box, made or moved up as its rank demands. */
    private TupleTable tupleFor(Box box, long rank) {
        TupleMasks masks = new TupleMasks(box);
        TupleTable tuple = tuples.get(masks);
        if (tuple == null) {
            tuple = new TupleTable(masks, rank);
            tuples.put(masks, tuple);
            tupleBytes += tuple.bytes();
        } else if (rank < tuple.bestRank()) {
            order.remove(tuple);
            tuple.bestRank(rank);
        } else {
            return tuple;
        }
        int found = Collections.binarySearch(order, tuple, BY_RANK);
        order.add(found < 0 ? ~found : found, tuple);
        return tuple;
    }

    @Override
    public void delete(int id) {
        long rank = ranks.remove(id);
        TupleTable tuple = tupleOfId[id];
        setBucket(tuple, hashOfId[id], buckets.remove(tuple.bucket(hashOfId[id], null), rank));
        if (tuple.isEmpty()) {
            tuples.remove(tuple.masks());
            order.remove(tuple);
            tupleBytes -= tuple.bytes();
        }
    }

    private void setBucket(TupleTable tuple, int hash, int bucket) {
        tupleBytes -= tuple.bytes();
        tuple.setBucket(hash, bucket);
        tupleBytes += tuple.bytes();
    }

    @Override
    public long bytes() {
        return pool.bytes() + tupleBytes;
    }

    /** Each tuple is a tree, and each of its buckets a leaf. */
    @Override
    public void forEachLeaf(Consumer<Leaf> visitor) {
        for (int number = 0; number < order.size(); number++) {
            TupleTable tuple = order.get(number);
            for (int bucket : tuple.buckets().toArray()) {
                visitor.accept(new Leaf(number, bucket, region(tuple.masks(), bucket), buckets.ids(bucket)));
            }
        }
    }

    private Region region(TupleMasks masks, int bucket) {
        Region region = Region.all(family);
        for (int word = 0; word < masks.words(); word++) {
            long value = buckets.value(buckets.lists().entry(bucket, 0), word);
            region = Objects.requireNonNull(region.withinWordBits(word, value, masks.mask(word)));
        }
        return region;
    }

    @Override
    public Map<String, Object> describe() {
        IntSummaryStatistics all = new IntSummaryStatistics();
        int worstAccesses = 0;
        for (TupleTable tuple : order) {
            IntSummaryStatistics sizes =
                    tuple.buckets().map(buckets.lists()::count).summaryStatistics();
            all.combine(sizes);
            worstAccesses += tuple.longestRun() + sizes.getMax();
        }
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("tuples", order.size());
        facts.put("leaves", all.getCount());
        facts.put("storedRules", all.getSum());
        facts.put("largestLeaf", Math.max(0, all.getMax()));
        facts.put("worstAccesses", worstAccesses);
        return facts;
    }

    @Override
    public void close() {}
}
