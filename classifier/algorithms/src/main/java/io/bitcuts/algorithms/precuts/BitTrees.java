package io.bitcuts.algorithms.precuts;

import io.bitcuts.algorithms.common.RuleStore;
import io.bitcuts.algorithms.updatable.AccessCounter;
import io.bitcuts.algorithms.updatable.Buckets;
import io.bitcuts.algorithms.updatable.Pool;
import io.bitcuts.algorithms.updatable.RankedLists;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.key.Pext;
import org.jspecify.annotations.Nullable;

/**
 * The third layer. A tree is named by an int: the address of a bucket, or the negated address of a node.
 *
 * <pre>
 * node   | mask | key word | children, two to a word |
 * </pre>
 */
final class BitTrees {
    private static final int CHILDREN = 2;

    private final Pool pool;
    private final Buckets buckets;
    private final RankedLists lists;
    private final int addressWords;
    private final int binth;

    BitTrees(Pool pool, Family family, int binth) {
        this.pool = pool;
        this.buckets = new Buckets(pool, family);
        this.lists = buckets.lists();
        this.addressWords = family.addressWords();
        this.binth = binth;
    }

    Buckets buckets() {
        return buckets;
    }

    static boolean isNode(int tree) {
        return tree < 0;
    }

    long mask(int tree) {
        return pool.words()[-tree];
    }

    int word(int tree) {
        return (int) pool.words()[-tree + 1];
    }

    int children(int tree) {
        return 1 << Long.bitCount(mask(tree));
    }

    int child(int tree, int index) {
        return Pool.intAt(pool.words(), -tree + CHILDREN, index);
    }

    private void setChild(int tree, int index, int child) {
        pool.setInt(-tree + CHILDREN, index, child);
    }

    private int indexOf(int tree, Box box) {
        return (int) Pext.extract(box.column(2 * word(tree)), mask(tree));
    }

    /** The lower of {@code best} and the rank of the tree's first match. */
    long firstMatch(int root, long key, long best, @Nullable AccessCounter counter) {
        int tree = root;
        while (isNode(tree)) {
            if (counter != null) {
                counter.access();
            }
            tree = child(tree, (int) Pext.extract(RuleStore.keyWord(key, word(tree)), mask(tree)));
        }
        if (counter != null && tree != RankedLists.EMPTY) {
            counter.reached(tree);
        }
        return buckets.firstMatch(tree, key, best, counter);
    }

    /**
     * Adds a box and gives the tree's new name. A leaf is cut again only at twice its usual size, which keeps that cost
     * rare, and only while the pool stays within {@code cutLimitBytes}.
     */
    int insert(int tree, Box box, long rank, long cutLimitBytes) {
        if (isNode(tree)) {
            int index = indexOf(tree, box);
            setChild(tree, index, insert(child(tree, index), box, rank, cutLimitBytes));
            return tree;
        }
        int bucket = buckets.insert(tree, box, rank);
        int excess = lists.count(bucket) - 2 * binth;
        // A leaf that grew past the bound holds one address pair, so only a box with another can make it splittable.
        boolean worthCutting = excess == 0 || (excess > 0 && !hasAddressesOfEnds(bucket, box));
        return worthCutting && pool.bytes() < cutLimitBytes ? cut(bucket, cutLimitBytes) : bucket;
    }

    private boolean hasAddressesOfEnds(int bucket, Box box) {
        int first = lists.entry(bucket, 0);
        int last = lists.entry(bucket, lists.count(bucket) - 1);
        long differing = 0;
        for (int word = 0; word < addressWords; word++) {
            long value = box.column(2 * word);
            differing |= buckets.value(first, word) ^ value | buckets.value(last, word) ^ value;
        }
        return differing == 0;
    }

    /** Turns a bucket into a tree of small leaves, unless that takes the pool past a limit. */
    int cut(int bucket, long limitBytes) {
        SplitBits bits = splitBits(bucket);
        if (bits.mask() == 0) {
            return bucket;
        }
        int tree = nodeOf(bucket, bits);
        boolean fits = pool.bytes() - (long) lists.count(bucket) * lists.stride() * Long.BYTES <= limitBytes;
        free(fits ? bucket : tree);
        return fits ? tree : bucket;
    }

    private SplitBits splitBits(int bucket) {
        return lists.count(bucket) <= binth ? new SplitBits(0, 0) : SplitBits.choose(buckets, bucket, addressWords);
    }

    private int nodeOf(int bucket, SplitBits bits) {
        int node = pool.allocateZeroed(nodeLength(bits.mask()));
        pool.words()[node] = bits.mask();
        pool.words()[node + 1] = bits.word();
        int tree = -node;
        for (int position = 0; position < lists.count(bucket); position++) {
            int entry = lists.entry(bucket, position);
            int index = (int) Pext.extract(buckets.value(entry, bits.word()), bits.mask());
            setChild(tree, index, lists.append(child(tree, index), entry));
        }
        for (int index = 0; index < children(tree); index++) {
            setChild(tree, index, cut(child(tree, index), Long.MAX_VALUE));
        }
        return tree;
    }

    /** Removes a box that is there, with every node that this empties, and gives the tree's new name. */
    int remove(int tree, Box box, long rank) {
        if (!isNode(tree)) {
            return buckets.remove(tree, rank);
        }
        int index = indexOf(tree, box);
        int child = remove(child(tree, index), box, rank);
        setChild(tree, index, child);
        if (child != RankedLists.EMPTY) {
            return tree;
        }
        int length = nodeLength(mask(tree));
        for (int at = CHILDREN; at < length; at++) {
            if (pool.words()[-tree + at] != 0) {
                return tree;
            }
        }
        pool.free(-tree, length);
        return RankedLists.EMPTY;
    }

    private void free(int tree) {
        if (!isNode(tree)) {
            lists.free(tree);
            return;
        }
        for (int index = 0; index < children(tree); index++) {
            free(child(tree, index));
        }
        pool.free(-tree, nodeLength(mask(tree)));
    }

    private static int nodeLength(long mask) {
        return CHILDREN + (1 << Long.bitCount(mask)) / 2;
    }
}
