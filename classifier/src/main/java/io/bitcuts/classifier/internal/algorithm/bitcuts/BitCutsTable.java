package io.bitcuts.classifier.internal.algorithm.bitcuts;

import io.bitcuts.classifier.internal.key.Family;
import io.bitcuts.classifier.internal.key.Key;
import io.bitcuts.classifier.internal.key.KeyBurst;
import io.bitcuts.classifier.internal.memory.RawMemory;
import io.bitcuts.classifier.internal.memory.TableAllocator;
import io.bitcuts.classifier.internal.memory.TableMemory;
import io.bitcuts.classifier.internal.table.Leaf;
import io.bitcuts.classifier.internal.table.Probe;
import io.bitcuts.classifier.internal.table.Table;
import java.lang.ref.Reference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Runs a table that lies off the heap. It knows nothing of rules. */
public final class BitCutsTable implements Table {
    private final TableMemory memory;
    private final Image image;
    private final long address;
    private final int[] roots;
    private final Kernel kernel;
    private final Descent descent;
    private final LeafSearch leaves;
    private final Map<String, Object> survey;

    BitCutsTable(Image built, Kernel kernel, TableAllocator allocator) {
        this.survey = Survey.validate(built);
        this.kernel = kernel;
        this.descent = kernel.steps(built.family()).descent();
        this.leaves = kernel.steps(built.family()).leaves();
        this.roots = built.roots();
        this.memory = TableMemory.allocate(allocator, built.sizeBytes());
        this.image = built.copyTo(memory.segment().asByteBuffer());
        this.address = memory.segment().address();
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
        for (int index = 0; index < size; index++) {
            Lanes.setBest(Lanes.key(burst, index), Layout.MISS);
        }
        long undecided = Lanes.all(size);
        for (int tree = 0; tree < roots.length && undecided != 0; tree++) {
            long atBlocks = roots[tree] > 0
                    ? descent.descend(address, roots[tree], burst, undecided)
                    : startAtBlock(roots[tree], burst, undecided);
            undecided &= ~leaves.search(address, tree, burst, atBlocks);
        }
        for (int index = 0; index < size; index++) {
            matches[index] = Layout.position(Lanes.best(Lanes.key(burst, index)));
        }
    }

    private static long startAtBlock(int block, long burst, long keys) {
        for (long left = keys; left != 0; left &= left - 1) {
            Lanes.setReference(Lanes.firstKey(RawMemory.bounded(burst), left), block);
        }
        return keys;
    }

    Image image() {
        return image;
    }

    @Override
    public Family family() {
        return image.family();
    }

    @Override
    public Probe probe(Key key) {
        return Walk.of(image, key).probe();
    }

    @Override
    public void forEachLeaf(Consumer<Leaf> visitor) {
        Paths.forEach(image, visitor);
    }

    @Override
    public long bytes() {
        return image.sizeBytes();
    }

    @Override
    public Map<String, Object> describe() {
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("kernel", kernel.toString());
        facts.putAll(survey);
        return facts;
    }

    @Override
    public double[] spreadOut() {
        return Paths.spreadOut(image);
    }

    @Override
    public void close() {
        memory.close();
    }
}
