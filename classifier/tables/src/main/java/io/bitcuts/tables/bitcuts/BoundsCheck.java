package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.header.Transport;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** Visits all that a lookup can reach, to show that a kernel's unchecked reads stay inside the table, and counts it. */
final class BoundsCheck {
    private final TableReader reader;
    private final BitSet seenLeaves = new BitSet();
    private final Map<Integer, Longest> belowNode = new HashMap<>();
    private int leaves;
    private long storedRules;

    private BoundsCheck(TableReader reader) {
        this.reader = reader;
    }

    /** The most of each kind of step on any path. */
    private record Longest(int nodes, int blocks, int accesses) {
        static final Longest NONE = new Longest(0, 0, 0);

        Longest or(Longest other) {
            return new Longest(
                    Math.max(nodes, other.nodes), Math.max(blocks, other.blocks), Math.max(accesses, other.accesses));
        }

        Longest then(Longest other) {
            return new Longest(nodes + other.nodes, blocks + other.blocks, accesses + other.accesses);
        }
    }

    /** The facts of a sound table, for {@code describe}. Throws IllegalStateException for any other. */
    static Map<String, Object> validate(TableReader reader) {
        BoundsCheck check = new BoundsCheck(reader);
        Longest total = Longest.NONE;
        int depth = 0;
        for (int root : reader.roots()) {
            require(root != Layout.EMPTY);
            Longest tree = check.visit(root, reader.sizeBytes() - Layout.TAIL_BYTES);
            total = total.then(tree);
            depth = Math.max(depth, tree.nodes());
        }
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("trees", reader.roots().length);
        facts.put("nodes", check.belowNode.size());
        facts.put("leaves", check.leaves);
        facts.put("storedRules", check.storedRules);
        facts.put("depth", depth);
        facts.put("worstNodes", total.nodes());
        facts.put("worstLeafBlocks", total.blocks());
        facts.put("worstAccesses", total.accesses());
        return facts;
    }

    private Longest visit(int reference, int endBytes) {
        return reference > 0 ? visitNode(reference, endBytes) : visitLeaf(reference, endBytes);
    }

    private Longest visitNode(int node, int endBytes) {
        int words = reader.family().words();
        require(node == Layout.offset(node) && (long) node + Layout.childrenOffset(words) <= endBytes);
        require((reader.mask(node, words - 1) & ~(Transport.PORT_BITS | Transport.MASKED_BITS)) == 0);
        int bits = reader.cutBits(node);
        require(bits <= Layout.MAX_CUT_BITS && (long) node + Layout.nodeBytes(words, bits) <= endBytes);
        Longest longest = belowNode.get(node);
        if (longest == null) {
            longest = Longest.NONE;
            for (int index = 0; index < 1 << bits; index++) {
                int child = reader.child(node, index);
                longest = child == Layout.EMPTY ? longest : longest.or(visit(child, node));
            }
            longest = longest.then(new Longest(1, 0, 1));
            belowNode.put(node, longest);
        }
        return longest;
    }

    private Longest visitLeaf(int leaf, int endBytes) {
        boolean first = !seenLeaves.get(Layout.offset(leaf) / Long.BYTES);
        seenLeaves.set(Layout.offset(leaf) / Long.BYTES);
        leaves += first ? 1 : 0;
        int blocks = 0;
        int end = endBytes;
        for (int block = leaf; block < 0; block = reader.onMiss(block)) {
            int rules = Layout.blockRules(block);
            require(rules > 0 && rules <= Layout.BLOCK_RULES);
            require((long) Layout.offset(block)
                            + Layout.blockBytes(reader.family().words(), rules)
                    <= end);
            for (int lane = 0; lane < rules; lane++) {
                require(reader.result(block, lane) >= Layout.RESULT_BIT);
            }
            end = Layout.offset(block);
            storedRules += first ? rules : 0;
            blocks++;
        }
        return new Longest(0, blocks, blocks);
    }

    private static void require(boolean sound) {
        if (!sound) {
            throw new IllegalStateException("the table has a node or block that is malformed or lies outside it");
        }
    }
}
