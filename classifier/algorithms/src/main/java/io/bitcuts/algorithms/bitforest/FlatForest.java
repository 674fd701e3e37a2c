package io.bitcuts.algorithms.bitforest;

import io.bitcuts.algorithms.common.BuildLimits;
import io.bitcuts.algorithms.common.RuleStore;
import io.bitcuts.algorithms.common.TableBuffer;
import io.bitcuts.algorithms.tree.Nodes;
import io.bitcuts.algorithms.tree.TreeTable;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.tables.table.Table;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Lays out {@link BitNode} trees as a {@link TreeTable}, so that they run on the same code as the baselines. */
public final class FlatForest {
    private final Family family;
    private final TableBuffer buffer;
    private final int ruleBytes;
    private final List<TreeTable.Root> roots = new ArrayList<>();
    private final IdentityHashMap<BitNode, Laid> laid = new IdentityHashMap<>();
    private final DoubleStream.Builder spreadOut = DoubleStream.builder();

    private record Laid(int reference, int firstRule, int worstAccesses) {}

    public FlatForest(Family family, List<Box> boxes, BuildLimits limits) {
        this.family = family;
        this.buffer = new TableBuffer(limits);
        RuleStore.write(buffer, family, boxes);
        this.ruleBytes = buffer.sizeBytes();
    }

    /** Adds a tree, to be searched after those added before. Gives the most nodes and rules on one of its paths. */
    public int add(BitNode root) {
        Laid tree = lay(root);
        roots.add(new TreeTable.Root(tree.reference(), tree.firstRule()));
        return tree.worstAccesses();
    }

    /** The nodes and lists so far, without the rules that they point at. */
    public int treeBytes() {
        return buffer.sizeBytes() - ruleBytes;
    }

    private Laid lay(BitNode node) {
        Laid known = laid.get(node);
        if (known == null) {
            known = switch (node) {
                case BitNode.Rules(int[] positions) ->
                    new Laid(
                            Nodes.leaf(buffer, positions),
                            positions.length == 0 ? Integer.MAX_VALUE : positions[0],
                            positions.length);
                case BitNode.Cut cut -> layCut(cut);
            };
            laid.put(node, known);
        }
        return known;
    }

    private Laid layCut(BitNode.Cut node) {
        int[] references = new int[node.children().length];
        int firstRule = Integer.MAX_VALUE;
        int worstAccesses = 0;
        int fullest = 0;
        for (int bucket = 0; bucket < references.length; bucket++) {
            Laid child = lay(node.children()[bucket]);
            references[bucket] = child.reference();
            firstRule = Math.min(firstRule, child.firstRule());
            worstAccesses = Math.max(worstAccesses, child.worstAccesses());
            fullest = Math.max(fullest, node.children()[bucket].ruleCount());
        }
        spreadOut.add((double) fullest / Math.max(1, node.ruleCount()));
        return new Laid(Nodes.bits(buffer, family, node.cut(), references), firstRule, worstAccesses + 1);
    }

    /** Places the table. {@code facts} are what the algorithm adds to its description. */
    public Table finish(Map<String, Object> facts) {
        return new TreeTable(family, buffer, roots, spreadOut.build().toArray(), facts);
    }
}
