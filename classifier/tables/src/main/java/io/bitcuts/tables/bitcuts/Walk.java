package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Key;
import io.bitcuts.tables.table.Probe;
import java.util.Arrays;

/** One key's lookup, step by step as a kernel takes it, with a count of each kind of step. */
final class Walk {
    private final TableReader reader;
    private final Key key;
    private final long[] leaves = new long[Layout.MAX_TREES];
    private int best = Layout.MISS;
    int trees;
    int nodes;
    int blocks;
    int rulesRead;

    private Walk(TableReader reader, Key key) {
        this.reader = reader;
        this.key = key;
    }

    static Walk of(TableReader reader, Key key) {
        Walk walk = new Walk(reader, key);
        boolean decided = false;
        while (walk.trees < reader.roots().length && !decided) {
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
        int reference = reader.roots()[tree];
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
        return reader.child(node, reader.index(node, key::word));
    }

    private int searchBlock(int block) {
        blocks++;
        rulesRead += Layout.blockRules(block);
        int lane = 0;
        while (lane < Layout.blockRules(block) && !matches(block, lane)) {
            lane++;
        }
        return reader.result(block, lane);
    }

    private boolean matches(int block, int lane) {
        for (int word = 0; word < reader.family().words(); word++) {
            long first = reader.column(block, 2 * word, lane);
            long second = reader.column(block, 2 * word + 1, lane);
            long miss = word == reader.family().transportWord()
                    ? Box.transportMiss(key.word(word), first, second)
                    : Box.addressMiss(key.word(word), first, second);
            if (miss != 0) {
                return false;
            }
        }
        return true;
    }
}
