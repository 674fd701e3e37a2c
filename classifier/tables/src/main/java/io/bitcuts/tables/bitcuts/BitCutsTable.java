package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.memory.TableMemory;
import io.bitcuts.tables.table.Leaf;
import io.bitcuts.tables.table.Probe;
import io.bitcuts.tables.table.Table;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Runs a table that lies off the heap. It knows nothing of rules. */
public final class BitCutsTable implements Table {
    private final TableMemory memory;
    private final TableReader reader;
    private final long address;
    private final int[] roots;
    private final long[][] rootMasks;
    private final Kernel kernel;
    private final Descent descent;
    private final LaneSteps lanes;
    private final Map<String, Object> shape;

    BitCutsTable(TableReader built, Kernel kernel, TableMemory memory) {
        this.shape = BoundsCheck.validate(built);
        this.kernel = kernel;
        this.descent = kernel.steps(built.family()).descent();
        this.lanes = kernel.steps(built.family()).lanes();
        this.roots = built.roots();
        this.rootMasks = Arrays.stream(roots)
                .mapToObj(root -> root < 0
                        ? new long[0]
                        : IntStream.range(0, built.family().words())
                                .mapToLong(word -> built.mask(root, word))
                                .toArray())
                .toArray(long[][]::new);
        this.memory = memory;
        this.reader = built.copyTo(memory.segment().asByteBuffer());
        this.address = memory.segment().address();
    }

    @Override
    public void classify(KeyBurst keys, int[] matches) {
        try {
            long burst = keys.address();
            long undecided = Lanes.all(keys.size());
            lanes.begin(burst, undecided);
            for (int tree = 0; tree < roots.length && undecided != 0; tree++) {
                descend(tree, burst, undecided);
                undecided &= ~searchLeaves(tree, burst, undecided);
            }
            lanes.finish(burst, keys.size(), matches);
        } finally {
            Reference.reachabilityFence(keys);
            Reference.reachabilityFence(memory);
        }
    }

    private void descend(int tree, long burst, long keys) {
        int root = roots[tree];
        if (root < 0) {
            for (long left = keys; left != 0; left &= left - 1) {
                Lanes.setReference(burst, Lanes.first(left), root);
            }
            return;
        }
        descent.fromRoot(address + root, rootMasks[tree], burst, keys);
        for (long left = lanes.atNodes(burst, keys); left != 0; left = lanes.atNodes(burst, left)) {
            descent.fromNodes(address, burst, left);
        }
    }

    /** Returns the keys that are now decided. */
    private long searchLeaves(int tree, long burst, long keys) {
        for (long left = lanes.atBlocks(burst, keys); left != 0; left = lanes.atBlocks(burst, left)) {
            lanes.searchBlocks(address, burst, left);
        }
        return lanes.settle(tree, burst, keys);
    }

    TableReader reader() {
        return reader;
    }

    @Override
    public Family family() {
        return reader.family();
    }

    @Override
    public Probe probe(Key key) {
        return Walk.of(reader, key).probe();
    }

    @Override
    public void forEachLeaf(Consumer<Leaf> visitor) {
        Paths.forEach(reader, visitor);
    }

    @Override
    public long bytes() {
        return reader.sizeBytes();
    }

    @Override
    public Map<String, Object> describe() {
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("kernel", kernel.toString());
        facts.putAll(shape);
        return facts;
    }

    @Override
    public double[] spreadOut() {
        return Paths.spreadOut(reader);
    }

    @Override
    public void close() {
        memory.close();
    }
}
