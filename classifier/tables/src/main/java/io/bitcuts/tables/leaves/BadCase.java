package io.bitcuts.tables.leaves;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.table.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The bad-case traffic of the BitCuts paper: for each leaf of each tree, a header that reaches it.
 *
 * @param leaves how many distinct leaves the tables have
 * @param unreachable the leaves without a header: no real frame fits them, or an earlier tree decided every draw
 */
public record BadCase(List<LeafHeader> headers, long leaves, long unreachable) {
    private static final int WORST_CASE_HEADERS = 64;

    /** One header for each leaf of a table that was built from these boxes. */
    public static BadCase of(Table table, List<Box> boxes, long seed) {
        return new LeafSearch(table, boxes, RealHeaders.ANY, 1, seed).run();
    }

    /** One header for each leaf, in each family that has rules. */
    public static BadCase of(CompiledPolicy policy, long seed) {
        return of(policy, RealHeaders.ANY, 1, seed);
    }

    /** Up to {@code perLeaf} headers for each leaf, which take turns among the leaf's rules. */
    public static BadCase of(CompiledPolicy policy, RealHeaders real, int perLeaf, long seed) {
        List<LeafHeader> headers = new ArrayList<>();
        long leaves = 0;
        long unreachable = 0;
        for (Space space : DrawnHeaders.spacesWithRules(policy.rules())) {
            BadCase part = new LeafSearch(policy.table(space), policy.rules().boxes(space), real, perLeaf, seed).run();
            headers.addAll(part.headers);
            leaves += part.leaves;
            unreachable += part.unreachable;
        }
        return new BadCase(headers, leaves, unreachable);
    }

    public List<Key> keys() {
        return headers.stream().map(LeafHeader::key).toList();
    }

    /**
     * The headers with the most accesses. Where few tie for that, the next costliest fill up to a burst, or to a tenth
     * of all headers if that is less, so that the traffic is not one flow.
     */
    public BadCase worstCase() {
        List<LeafHeader> costliestFirst = headers.stream()
                .sorted(Comparator.comparingInt(LeafHeader::accesses).reversed())
                .toList();
        int count = Math.min(headers.size(), Math.clamp(headers.size() / 10, 2, WORST_CASE_HEADERS));
        while (count < headers.size()
                && costliestFirst.get(count).accesses()
                        == costliestFirst.getFirst().accesses()) {
            count++;
        }
        return new BadCase(List.copyOf(costliestFirst.subList(0, count)), leaves, unreachable);
    }
}
