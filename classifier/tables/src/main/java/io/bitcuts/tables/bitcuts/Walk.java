package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Key;
import io.bitcuts.tables.table.Probe;
import java.util.Arrays;

/** One key's lookup, step by step as a kernel takes it, with a count of each kind of step. */
final class Walk {
    private final TableReader image;
    private final Key key;
    private final long[] leaves = new long[Layout.MAX_TREES];
    private int best = Layout.MISS;
    int trees;
    int nodes;
    int blocks;
    int rulesRead;

    private Walk(TableReader image, Key key) {
        this.image = image;
        this.key = key;
    }

    static Walk of(TableReader image, Key key) {
        Walk walk = new Walk(image, key);
        boolean decided = false;
        while (walk.trees < image.roots().length && !decided) {
            decided = walk.search(walk.trees++);
        }
        return walk;
    }

    /** An empty leaf has no bytes, so each tree's counts as one leaf with an id of its own. */
    static long leafId(int tree, int reference) {
        return reference == Layout.EMPTY ? tree : Layout.offset(reference);
    }

    Probe probe() {
        return new Probe(Layout.position(best), nodes + blocks, Arrays.copyOf(leaves, trees));
    }

    private boolean search(int tree) {
        int reference = image.roots()[tree];
        while (reference > 0) {
            reference = step(reference);
        }
        leaves[tree] = leafId(tree, reference);
        while (reference < 0) {
            reference = searchBlock(reference);
        }
        best = reference == Layout.EMPTY ? best : Math.min(best, reference);
        return Layout.lastTree(best) <= tree;
    }

    private int step(int node) {
        nodes++;
        return image.child(node, image.index(node, key::word));
    }

    private int searchBlock(int block) {
        blocks++;
        rulesRead += Layout.blockRules(block);
        int lane = 0;
        while (lane < Layout.blockRules(block) && !matches(block, lane)) {
            lane++;
        }
        return image.result(block, lane);
    }

    private boolean matches(int block, int lane) {
        for (int word = 0; word < image.family().words(); word++) {
            long first = image.column(block, 2 * word, lane);
            long second = image.column(block, 2 * word + 1, lane);
            long miss = word == image.family().transportWord()
                    ? Box.transportMiss(key.word(word), first, second)
                    : Box.addressMiss(key.word(word), first, second);
            if (miss != 0) {
                return false;
            }
        }
        return true;
    }
}
