package io.bitcuts.algorithms.tree;

import io.bitcuts.algorithms.common.FlatMemory;
import io.bitcuts.algorithms.common.RuleLists;
import io.bitcuts.algorithms.common.RuleStore;
import io.bitcuts.algorithms.common.TableBuffer;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.memory.RawMemory;
import io.bitcuts.tables.table.Leaf;
import io.bitcuts.tables.table.Probe;
import io.bitcuts.tables.table.Table;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * One or more trees of {@link Nodes}. A whole burst descends a level at a time and then tests a rule at a time, so that
 * cache misses overlap and no branch depends on one key.
 */
public final class TreeTable implements Table {
    /** A tree's top reference and the first position among its rules. */
    public record Root(int reference, int firstPosition) {}

    private static final int ROOT_BYTES = 2 * Integer.BYTES;

    private final Family family;
    private final FlatMemory memory;
    private final int rootsOffset;
    private final int trees;
    private final double[] spreadOut;
    private final Map<String, Object> parameters;

    /**
     * Finishes a buffer that holds the rules and the trees.
     *
     * @param roots in the order in which a lookup searches them
     * @param parameters what {@link #describe} gives before the trees' shape
     */
    public TreeTable(
            Family family, TableBuffer buffer, List<Root> roots, double[] spreadOut, Map<String, Object> parameters) {
        this.family = family;
        this.trees = roots.size();
        this.rootsOffset = buffer.reserve((long) trees * ROOT_BYTES, Integer.BYTES);
        for (int tree = 0; tree < trees; tree++) {
            buffer.putInt(rootsOffset + tree * ROOT_BYTES, roots.get(tree).reference());
            buffer.putInt(
                    rootsOffset + tree * ROOT_BYTES + Integer.BYTES,
                    roots.get(tree).firstPosition());
        }
        this.spreadOut = spreadOut;
        this.parameters = parameters;
        this.memory = buffer.place();
    }

    private int root(int tree) {
        return memory.getInt(rootsOffset + tree * ROOT_BYTES);
    }

    private int firstPosition(int tree) {
        return memory.getInt(rootsOffset + tree * ROOT_BYTES + Integer.BYTES);
    }

    @Override
    public Family family() {
        return family;
    }

    @Override
    public void classify(KeyBurst keys, int[] matches) {
        try {
            classify(keys.address(), keys.size(), matches);
        } finally {
            Reference.reachabilityFence(keys);
        }
    }

    private void classify(long burstAddress, int size, int[] matches) {
        long burst = RawMemory.bounded(burstAddress);
        Arrays.fill(matches, 0, size, NO_MATCH);
        for (int tree = 0; tree < trees; tree++) {
            int root = root(tree);
            int firstPosition = firstPosition(tree);
            long searching = 0;
            for (int index = 0; index < size; index++) {
                RawMemory.putInt(cursor(burst, index), root);
                searching |= isBefore(firstPosition, matches[index]) << index;
            }
            for (long live = root < 0 ? 0 : searching; live != 0; ) {
                live = Nodes.isSplit(root) ? descendSplits(burst, live) : descendCuts(burst, live);
            }
            for (long live = openLeaves(burst, searching, matches); live != 0; ) {
                live = testRules(burst, live, matches);
            }
        }
    }

    /** Where a key's current reference is kept. */
    private static long cursor(long burst, int index) {
        return burst + KeyBurst.SCRATCH_OFFSET + (long) (index & (KeyBurst.CAPACITY - 1)) * Integer.BYTES;
    }

    /** Moves each live key down one level, and returns those that are not yet at a leaf. */
    private long descendCuts(long burst, long live) {
        long table = memory.address();
        int addressWords = family.addressWords();
        long arrived = 0;
        for (long rest = live; rest != 0; rest &= rest - 1) {
            int index = Long.numberOfTrailingZeros(rest);
            long cursor = cursor(burst, index);
            int child =
                    Nodes.stepCut(table, addressWords, RawMemory.getInt(cursor), KeyBurst.wordAddress(burst, index, 0));
            RawMemory.putInt(cursor, child);
            arrived |= (long) (child >>> 31) << index;
        }
        return live & ~arrived;
    }

    /** A loop of its own, or the JIT would compile for whichever kind of tree ran first and slow the other. */
    private long descendSplits(long burst, long live) {
        long table = memory.address();
        long arrived = 0;
        for (long rest = live; rest != 0; rest &= rest - 1) {
            int index = Long.numberOfTrailingZeros(rest);
            long cursor = cursor(burst, index);
            int child = Nodes.stepSplit(table, RawMemory.getInt(cursor), KeyBurst.wordAddress(burst, index, 0));
            RawMemory.putInt(cursor, child);
            arrived |= (long) (child >>> 31) << index;
        }
        return live & ~arrived;
    }

    /** Turns each key's leaf into the offset of its list, and returns those whose list may hold a better match. */
    private long openLeaves(long burst, long searching, int[] matches) {
        long table = memory.address();
        long live = 0;
        for (long rest = searching; rest != 0; rest &= rest - 1) {
            int index = Long.numberOfTrailingZeros(rest);
            int list = ~RawMemory.getInt(cursor(burst, index)) & Integer.MAX_VALUE;
            RawMemory.putInt(cursor(burst, index), list);
            live |= isBefore(RawMemory.getInt(table + list), matches[index]) << index;
        }
        return live;
    }

    /** Tests one rule for each live key, without a branch on the outcome, and returns those that must go on. */
    private long testRules(long burst, long live, int[] matches) {
        long table = memory.address();
        int addressWords = family.addressWords();
        long goingOn = 0;
        for (long rest = live; rest != 0; rest &= rest - 1) {
            int index = Long.numberOfTrailingZeros(rest);
            int list = RawMemory.getInt(cursor(burst, index)) & Integer.MAX_VALUE;
            int position = RawMemory.getInt(table + list);
            long miss = RuleStore.miss(table, addressWords, position, KeyBurst.wordAddress(burst, index, 0));
            int missed = (int) ((miss | -miss) >> 63);
            int best = matches[index] & missed | position & ~missed;
            matches[index] = best;
            RawMemory.putInt(cursor(burst, index), list + Integer.BYTES);
            goingOn |= isBefore(RawMemory.getInt(table + list + Integer.BYTES), best) << index;
        }
        return goingOn;
    }

    /** 1 if a position comes before a match, else 0. No match and a list's end mark come last. */
    private static long isBefore(int position, int match) {
        return (Integer.toUnsignedLong(position) - Integer.toUnsignedLong(match)) >>> 63;
    }

    @Override
    public Probe probe(Key key) {
        long keyAddress = KeyBurst.wordAddress(KeyBurst.holding(key).address(), 0, 0);
        long[] leaves = new long[trees];
        int reached = 0;
        int accesses = 0;
        int best = NO_MATCH;
        for (int tree = 0; tree < trees; tree++) {
            if (isBefore(firstPosition(tree), best) == 1) {
                int reference = root(tree);
                for (; reference >= 0; accesses++) {
                    reference = Nodes.isSplit(reference)
                            ? Nodes.stepSplit(memory.address(), reference, keyAddress)
                            : Nodes.stepCut(memory.address(), family.addressWords(), reference, keyAddress);
                }
                int match = RuleLists.firstMatch(memory.address(), family.addressWords(), ~reference, keyAddress, best);
                accesses += RuleLists.tested(memory, ~reference, best, match);
                leaves[reached++] = LeafWalk.id(tree, reference);
                best = match;
            }
        }
        return new Probe(best, accesses, Arrays.copyOf(leaves, reached));
    }

    @Override
    public void forEachLeaf(Consumer<Leaf> visitor) {
        for (int tree = 0; tree < trees; tree++) {
            new LeafWalk(memory, family, tree, visitor).from(root(tree));
        }
    }

    @Override
    public long bytes() {
        return memory.bytes();
    }

    @Override
    public Map<String, Object> describe() {
        TreeShape shape = new TreeShape(memory, family);
        for (int tree = 0; tree < trees; tree++) {
            shape.add(root(tree));
        }
        Map<String, Object> facts = new LinkedHashMap<>(parameters);
        facts.put("trees", trees);
        shape.describe(facts);
        return facts;
    }

    @Override
    public double[] spreadOut() {
        return spreadOut.clone();
    }

    @Override
    public void close() {
        memory.close();
    }
}
