package io.bitcuts.classifier.internal.algorithm.precuts;

import io.bitcuts.classifier.internal.algorithm.common.Budget;
import io.bitcuts.classifier.internal.algorithm.updatable.Pool;
import io.bitcuts.classifier.internal.algorithm.updatable.RankedLists;
import io.bitcuts.classifier.internal.algorithm.updatable.Ranks;
import io.bitcuts.classifier.internal.algorithm.updatable.Tally;
import io.bitcuts.classifier.internal.key.Box;
import io.bitcuts.classifier.internal.key.Family;
import io.bitcuts.classifier.internal.key.Key;
import io.bitcuts.classifier.internal.key.KeyBurst;
import io.bitcuts.classifier.internal.table.Leaf;
import io.bitcuts.classifier.internal.table.Probe;
import io.bitcuts.classifier.internal.table.UpdatableTable;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The three layers, in which every box is stored once. An access is a cell, a group, a node or a rule. */
final class PreCutsTable implements UpdatableTable {
    private final Family family;
    private final Budget budget;
    private final Pool pool = new Pool();
    private final Ranks ranks = new Ranks();
    private final ByteIndex byteIndex;
    private final int[] cells = new int[ByteIndex.CELLS];
    private final BitTrees trees;
    private final LengthGroups groups;
    /** By id, so that a deletion can take the path that the insertion took. */
    private Box[] boxes = new Box[16];

    PreCutsTable(Family family, int binth, Budget budget) {
        this.family = family;
        this.budget = budget;
        this.byteIndex = new ByteIndex(family);
        this.trees = new BitTrees(pool, family, binth);
        this.groups = new LengthGroups(pool, family, trees);
        budget.checkBytes(bytes());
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

    private int firstMatch(long key, @Nullable Tally tally) {
        int source = byteIndex.source(key);
        int destination = byteIndex.destination(key);
        long best = search(ByteIndex.cell(source, destination), key, Ranks.NONE, tally);
        best = search(ByteIndex.cell(source, ByteIndex.SHORT), key, best, tally);
        best = search(ByteIndex.cell(ByteIndex.SHORT, destination), key, best, tally);
        return Ranks.id(search(ByteIndex.cell(ByteIndex.SHORT, ByteIndex.SHORT), key, best, tally));
    }

    private long search(int cell, long key, long best, @Nullable Tally tally) {
        if (tally != null) {
            tally.access();
        }
        int list = cells[cell];
        return list == RankedLists.EMPTY ? best : groups.firstMatch(list, key, best, tally);
    }

    @Override
    public Probe probe(Key key) {
        Tally tally = new Tally();
        return tally.probe(firstMatch(KeyBurst.holding(key).address(), tally));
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
        if (bytes > budget.limitBytes()) {
            delete(id);
            budget.checkBytes(bytes);
        }
        return id;
    }

    /** Builds the bit tree of every group. */
    void cutAll() {
        for (int list : cells) {
            for (int index = 0; index < groups.lists().count(list); index++) {
                int group = groups.lists().entry(list, index);
                groups.setTree(group, trees.cut(groups.tree(group), poolLimitBytes()));
                budget.checkTime();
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
        return budget.limitBytes() - (bytes() - pool.bytes());
    }

    @Override
    public long bytes() {
        return (long) ByteIndex.CELLS * Integer.BYTES + pool.bytes();
    }

    @Override
    public void forEachLeaf(Consumer<Leaf> visitor) {
        new Survey(cells, groups, trees).forEachLeaf(visitor);
    }

    @Override
    public Map<String, Object> describe() {
        return new Survey(cells, groups, trees).facts();
    }

    @Override
    public double[] spreadOut() {
        return new Survey(cells, groups, trees).spreadOut();
    }

    @Override
    public void close() {}
}
