package io.bitcuts.algorithms.precuts;

import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.algorithms.updatable.AccessCounter;
import io.bitcuts.algorithms.updatable.Pool;
import io.bitcuts.algorithms.updatable.RankedLists;
import io.bitcuts.algorithms.updatable.Ranks;
import io.bitcuts.algorithms.updatable.UpdatableTable;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.table.Leaf;
import io.bitcuts.tables.table.Probe;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The three layers, in which every box is stored once. An access is a cell, a group, a node or a rule. */
final class PreCutsTable implements UpdatableTable {
    private final Family family;
    private final BuildLimits limits;
    private final Pool pool = new Pool();
    private final Ranks ranks = new Ranks();
    private final ByteIndex byteIndex;
    private final int[] cells = new int[ByteIndex.CELLS];
    private final BitTrees trees;
    private final LengthGroups groups;
    /** By id, so that a deletion can take the path that the insertion took. */
    private Box[] boxes = new Box[16];

    PreCutsTable(Family family, int binth, BuildLimits limits) {
        this.family = family;
        this.limits = limits;
        this.byteIndex = new ByteIndex(family);
        this.trees = new BitTrees(pool, family, binth);
        this.groups = new LengthGroups(pool, family, trees);
        limits.checkBytes(bytes());
    }

    @Override
    public Family family() {
        return family;
    }

    @Override
    public void classify(KeyBurst keys, int[] matches) {
        long burst = keys.address();
        try {
            for (int index = 0; index < keys.size(); index++) {
                matches[index] = firstMatch(KeyBurst.wordAddress(burst, index, 0), null);
            }
        } finally {
            Reference.reachabilityFence(keys);
        }
    }

    private int firstMatch(long key, @Nullable AccessCounter counter) {
        int source = byteIndex.source(key);
        int destination = byteIndex.destination(key);
        long best = search(ByteIndex.cell(source, destination), key, Ranks.NONE, counter);
        best = search(ByteIndex.cell(source, ByteIndex.SHORT), key, best, counter);
        best = search(ByteIndex.cell(ByteIndex.SHORT, destination), key, best, counter);
        return Ranks.id(search(ByteIndex.cell(ByteIndex.SHORT, ByteIndex.SHORT), key, best, counter));
    }

    private long search(int cell, long key, long best, @Nullable AccessCounter counter) {
        if (counter != null) {
            counter.access();
        }
        int list = cells[cell];
        return list == RankedLists.EMPTY ? best : groups.firstMatch(list, key, best, counter);
    }

    @Override
    public Probe probe(Key key) {
        AccessCounter counter = new AccessCounter();
        return counter.probe(firstMatch(KeyBurst.holding(key).address(), counter));
    }

    @Override
    public int insert(Box box, long priority) {
        return insert(box, priority, poolLimitBytes());
    }

    /** Adds a box and cuts no leaf, for a build that ends with {@link #cutAll}. */
    void load(Box box, long priority) {
        insert(box, priority, 0);
    }

    private int insert(Box box, long priority, long cutLimitBytes) {
        if (box.family() != family) {
            throw new IllegalArgumentException("an " + box.family() + " box in an " + family + " table");
        }
        long rank = ranks.add(priority);
        int id = Ranks.id(rank);
        if (id == boxes.length) {
            boxes = Arrays.copyOf(boxes, 2 * id);
        }
        boxes[id] = box;
        int cell = byteIndex.cell(box);
        cells[cell] = groups.insert(cells[cell], box, rank, cutLimitBytes);
        long bytes = bytes();
        if (bytes > limits.limitBytes()) {
            delete(id);
            limits.checkBytes(bytes);
        }
        return id;
    }

    /** Builds the bit tree of every group. */
    void cutAll() {
        for (int list : cells) {
            for (int index = 0; index < groups.lists().count(list); index++) {
                int group = groups.lists().entry(list, index);
                groups.setTree(group, trees.cut(groups.tree(group), poolLimitBytes()));
                limits.checkTime();
            }
        }
    }

    @Override
    public void delete(int id) {
        long rank = ranks.remove(id);
        int cell = byteIndex.cell(boxes[id]);
        cells[cell] = groups.remove(cells[cell], boxes[id], rank);
    }

    private long poolLimitBytes() {
        return limits.limitBytes() - (bytes() - pool.bytes());
    }

    @Override
    public long bytes() {
        return (long) ByteIndex.CELLS * Integer.BYTES + pool.bytes();
    }

    @Override
    public void forEachLeaf(Consumer<Leaf> visitor) {
        new TableStatistics(cells, groups, trees).forEachLeaf(visitor);
    }

    @Override
    public Map<String, Object> describe() {
        return new TableStatistics(cells, groups, trees).facts();
    }

    @Override
    public double[] spreadOut() {
        return new TableStatistics(cells, groups, trees).spreadOut();
    }

    @Override
    public void close() {}
}
