package io.bitcuts.algorithms.precuts;

import io.bitcuts.algorithms.common.RuleStore;
import io.bitcuts.algorithms.updatable.AccessCounter;
import io.bitcuts.algorithms.updatable.Pool;
import io.bitcuts.algorithms.updatable.RankedLists;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Region;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The second layer: for one byte index, a list of the groups of boxes that have the same address masks.
 *
 * <pre>
 * group   | best rank | tree | for each address word: value, bits common to the group, the group's mask |
 * </pre>
 *
 * The common bits are the paper's IP range. A deletion leaves them and the best rank as they are: both still bound
 * what the group can match.
 */
final class LengthGroups {
    private static final int TREE = 1;
    private static final int VALUE = 2;
    private static final int COMMON = 3;
    private static final int MASK = 4;
    private static final int PER_WORD = 3;

    private final Pool pool;
    private final Family family;
    private final int addressWords;
    private final RankedLists lists;
    private final BitTrees trees;

    LengthGroups(Pool pool, Family family, BitTrees trees) {
        this.pool = pool;
        this.family = family;
        this.addressWords = family.addressWords();
        this.lists = new RankedLists(pool, VALUE + PER_WORD * addressWords);
        this.trees = trees;
    }

    RankedLists lists() {
        return lists;
    }

    long bestRank(int group) {
        return pool.words()[group];
    }

    int tree(int group) {
        return (int) pool.words()[group + TREE];
    }

    void setTree(int group, int tree) {
        pool.words()[group + TREE] = tree;
    }

    /** The keys that pass a group's range. */
    Region range(int group) {
        long[] words = pool.words();
        Region range = Region.all(family);
        for (int word = 0, at = group; word < addressWords; word++, at += PER_WORD) {
            range = Objects.requireNonNull(range.withinWordBits(word, words[at + VALUE], words[at + COMMON]));
        }
        return range;
    }

    /** Searches every group that holds the key in its range and could beat the match in hand. */
    long firstMatch(int list, long key, long bestSoFar, @Nullable AccessCounter counter) {
        long[] words = pool.words();
        long first = RuleStore.keyWord(key, 0);
        long best = bestSoFar;
        int stride = lists.stride();
        int group = list + 1;
        for (long left = words[list]; left > 0; left--, group += stride) {
            if (counter != null) {
                counter.access();
            }
            if (words[group] >= best) {
                break;
            }
            if (Box.addressMiss(first, words[group + VALUE], words[group + COMMON]) == 0
                    && laterWordsInRange(words, group, key)) {
                best = trees.firstMatch((int) words[group + TREE], key, best, counter);
            }
        }
        return best;
    }

    private boolean laterWordsInRange(long[] words, int group, long key) {
        long miss = 0;
        for (int word = 1, at = group + PER_WORD; word < addressWords; word++, at += PER_WORD) {
            miss |= Box.addressMiss(RuleStore.keyWord(key, word), words[at + VALUE], words[at + COMMON]);
        }
        return miss == 0;
    }

    /** Gives the list's new address. */
    int insert(int list, Box box, long rank, long cutLimitBytes) {
        int index = find(list, box);
        if (index < 0) {
            return addGroup(list, box, rank);
        }
        int group = lists.entry(list, index);
        setTree(group, trees.insert(tree(group), box, rank, cutLimitBytes));
        long[] words = pool.words();
        for (int word = 0, at = group; word < addressWords; word++, at += PER_WORD) {
            words[at + COMMON] &= ~(words[at + VALUE] ^ box.column(2 * word));
        }
        if (rank < words[group]) {
            lists.promote(list, index, rank);
        }
        return list;
    }

    private int addGroup(int list, Box box, long rank) {
        int tree = trees.buckets().insert(RankedLists.EMPTY, box, rank);
        int index = lists.indexOf(list, rank);
        int moved = lists.open(list, index);
        int group = lists.entry(moved, index);
        long[] words = pool.words();
        words[group] = rank;
        words[group + TREE] = tree;
        for (int word = 0, at = group; word < addressWords; word++, at += PER_WORD) {
            words[at + VALUE] = box.column(2 * word);
            words[at + COMMON] = box.column(2 * word + 1);
            words[at + MASK] = box.column(2 * word + 1);
        }
        return moved;
    }

    /** Removes a box that is there, and gives the list's new address. */
    int remove(int list, Box box, long rank) {
        int index = find(list, box);
        int group = lists.entry(list, index);
        int tree = trees.remove(tree(group), box, rank);
        setTree(group, tree);
        return tree == RankedLists.EMPTY ? lists.remove(list, index) : list;
    }

    private int find(int list, Box box) {
        long[] words = pool.words();
        long first = box.column(1);
        int count = (int) words[list];
        for (int index = 0, group = list + 1; index < count; index++, group += lists.stride()) {
            if (words[group + MASK] == first && laterMasksEqual(words, group, box)) {
                return index;
            }
        }
        return -1;
    }

    private boolean laterMasksEqual(long[] words, int group, Box box) {
        long differing = 0;
        for (int word = 1; word < addressWords; word++) {
            differing |= words[group + PER_WORD * word + MASK] ^ box.column(2 * word + 1);
        }
        return differing == 0;
    }
}
