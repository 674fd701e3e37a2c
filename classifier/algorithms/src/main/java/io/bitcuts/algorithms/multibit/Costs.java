package io.bitcuts.algorithms.multibit;

import java.util.IdentityHashMap;

/** What each subtree of a grown tree costs. Depth is the greatest over a cut's children and the sum over a partition's. */
final class Costs {
    private final IdentityHashMap<Node, Cost> ofInnerNodes = new IdentityHashMap<>();
    private final int binth;
    private final int maskBytes;

    /**
     * The cost of a subtree.
     *
     * @param depth its nodes on the worst path, where an oversized leaf counts once for every BINTH rules
     * @param bytes its nodes and lists, before equal lists are shared
     * @param unfinishedBytes a charge for the subtrees that oversized leaves would have needed
     */
    record Cost(int depth, long bytes, long unfinishedBytes) {
        /** The negated reward: the logarithms of depth and memory, mixed. */
        double penalty(double depthWeight) {
            return depthWeight * StrictMath.log(depth)
                    + (1 - depthWeight) * StrictMath.log((double) bytes + unfinishedBytes + 1);
        }
    }

    Costs(Growth growth) {
        this.binth = growth.binth();
        this.maskBytes = growth.family().words() * Long.BYTES;
        growth.expanded().reversed().forEach(node -> ofInnerNodes.put(node, ofInner(node)));
    }

    Cost of(Node node) {
        Cost cost = node.move() == null ? null : ofInnerNodes.get(node);
        if (cost != null) {
            return cost;
        }
        int rules = node.rules().length;
        long bytes = rules == 0 ? 0 : (rules + 1L) * Integer.BYTES;
        return rules <= binth
                ? new Cost(1, bytes, 0)
                : new Cost(2 + Math.ceilDiv(rules, binth), bytes, 4 * bytes * rules / binth);
    }

    private Cost ofInner(Node node) {
        Move move = node.move();
        boolean isPartition = move != null && move.isPartition();
        int depth = 0;
        long bytes = isPartition ? 0 : maskBytes + (long) node.children().length * Integer.BYTES;
        long unfinishedBytes = 0;
        for (int index = 0; index < node.children().length; index++) {
            if (!isRepeat(node.children(), index)) {
                Cost child = of(node.children()[index]);
                depth = isPartition ? depth + child.depth() : Math.max(depth, 1 + child.depth());
                bytes += child.bytes();
                unfinishedBytes += child.unfinishedBytes();
            }
        }
        return new Cost(depth, bytes, unfinishedBytes);
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean isRepeat(Node[] children, int index) {
        for (int earlier = index - 1; earlier >= 0; earlier--) {
            if (children[earlier] == children[index]) {
                return true;
            }
        }
        return false;
    }
}
