package io.bitcuts.algorithms.tree;

import io.bitcuts.algorithms.common.FlatMemory;
import io.bitcuts.algorithms.common.RuleLists;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Region;
import io.bitcuts.tables.table.Leaf;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Visits the leaves of one tree. Shared subtrees can have billions of paths, so each stored node is entered along its
 * first path only, and gives each of its distinct leaves once.
 */
final class LeafWalk {
    private final FlatMemory memory;
    private final Family family;
    private final int tree;
    private final Consumer<Leaf> visitor;
    private final BitSet entered = new BitSet();

    LeafWalk(FlatMemory memory, Family family, int tree, Consumer<Leaf> visitor) {
        this.memory = memory;
        this.family = family;
        this.tree = tree;
        this.visitor = visitor;
    }

    static long id(int tree, int leafReference) {
        return (long) tree << Integer.SIZE | ~leafReference;
    }

    void from(int root) {
        visit(root, Region.all(family));
    }

    private void visit(int reference, Region region) {
        if (reference < 0) {
            visitor.accept(new Leaf(tree, id(tree, reference), region, RuleLists.read(memory, ~reference)));
            return;
        }
        entered.set(reference / Long.BYTES);
        StoredNode node = new StoredNode(memory, family, reference);
        Set<Integer> leaves = new HashSet<>();
        for (int index = 0; index < node.children(); index++) {
            int child = node.child(index);
            boolean seen = child < 0 ? leaves.contains(child) : entered.get(child / Long.BYTES);
            Region part = seen ? null : node.narrow(region, index);
            if (part != null) {
                leaves.add(child);
                visit(child, part);
            }
        }
    }
}
