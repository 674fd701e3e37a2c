package io.bitcuts.algorithms.hsm;

import io.bitcuts.algorithms.common.FlatMemory;
import io.bitcuts.algorithms.common.RuleLists;
import io.bitcuts.algorithms.common.TableBuffer;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.memory.RawMemory;
import io.bitcuts.tables.table.Leaf;
import io.bitcuts.tables.table.Probe;
import io.bitcuts.tables.table.Table;
import java.lang.ref.Reference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Stages, and an answer for each class of the last: a position, no match or, below that, the complement of a list of
 * rules to test, where a mask is no prefix. Those classes are the leaves, each with one of its cells as its region.
 */
final class HsmTable implements Table {
    private final Family family;
    private final Stage last;
    private final int classes;
    private final int answersOffset;
    private final FlatMemory memory;

    HsmTable(Family family, TableBuffer buffer, Stage last, int[] answers) {
        this.family = family;
        this.last = last;
        this.classes = answers.length;
        this.answersOffset = buffer.append(answers, Integer.BYTES);
        this.memory = buffer.place();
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
        long table = memory.address();
        long burst = RawMemory.bounded(burstAddress);
        last.run(table, burst, size);
        for (int index = 0; index < size; index++) {
            int answer = answer(classOf(burst, index));
            long key = KeyBurst.wordAddress(burst, index, 0);
            matches[index] = answer >= NO_MATCH
                    ? answer
                    : RuleLists.firstMatch(table, family.addressWords(), ~answer, key, NO_MATCH);
        }
    }

    /** The last stage always has the first slot. */
    private static int classOf(long burst, int index) {
        return RawMemory.getInt(Slots.address(burst, 0, index));
    }

    private int answer(int classNumber) {
        return memory.getInt(answersOffset + classNumber * Integer.BYTES);
    }

    @Override
    public Probe probe(Key key) {
        KeyBurst keys = KeyBurst.holding(key);
        int[] match = new int[1];
        classify(keys, match);
        int classNumber = classOf(keys.address(), 0);
        int answer = answer(classNumber);
        int tested = answer >= NO_MATCH ? 0 : RuleLists.tested(memory, ~answer, NO_MATCH, match[0]);
        return new Probe(match[0], last.accesses() + 1 + tested, new long[] {classNumber});
    }

    @Override
    public void forEachLeaf(Consumer<Leaf> visitor) {
        for (int classNumber = 0; classNumber < classes; classNumber++) {
            int answer = answer(classNumber);
            int[] rules = answer >= 0 ? new int[] {answer} : listed(answer);
            visitor.accept(new Leaf(0, classNumber, last.witness(memory, Region.all(family), classNumber), rules));
        }
    }

    private int[] listed(int answer) {
        return answer >= NO_MATCH ? new int[0] : RuleLists.read(memory, ~answer);
    }

    @Override
    public long bytes() {
        return memory.bytes();
    }

    @Override
    public Map<String, Object> describe() {
        int longestList = 0;
        for (int classNumber = 0; classNumber < classes; classNumber++) {
            longestList = Math.max(longestList, listed(answer(classNumber)).length);
        }
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("lastTableCells", last instanceof CrossStage cross ? cross.cells() : 0);
        facts.put("leaves", classes);
        facts.put("worstAccesses", last.accesses() + 1 + longestList);
        return facts;
    }

    @Override
    public void close() {
        memory.close();
    }
}
