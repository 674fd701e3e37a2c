package io.bitcuts.tables.live;

import io.bitcuts.rules.header.Words;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;

/** Finds each rule of a reloaded set among the running rules, so that it keeps its slot and thereby its counts. */
final class SlotAssignment {
    private final RuleList running;
    private final boolean[] claimed;

    /** By the new rule's number. */
    private final int[] slots;

    private SlotAssignment(RuleList running, int newRules) {
        this.running = running;
        this.claimed = new boolean[running.size() + 1];
        this.slots = new int[newRules + 1];
    }

    /** The slot of each rule by number. A rule is the same if its text is, or else if what it does is. */
    static int[] of(RuleList running, RuleSet loaded) {
        SlotAssignment assignment = new SlotAssignment(running, loaded.rules().size());
        if (running.size() > 0) {
            assignment.pair(
                    number -> running.rule(number).text(),
                    number -> loaded.rule(number).text());
            long[] before = effects(running.toRuleSet());
            long[] after = effects(loaded);
            assignment.pair(number -> before[number], number -> after[number]);
        }
        assignment.fillWithFreeSlots();
        return assignment.slots;
    }

    /** Pairs the rules of equal keys in their order. */
    private void pair(IntFunction<Object> runningKey, IntFunction<Object> loadedKey) {
        Map<Object, Integer> firstWithKey = new HashMap<>();
        int[] nextWithKey = new int[claimed.length];
        for (int number = running.size(); number >= 1; number--) {
            if (!claimed[number]) {
                Integer later = firstWithKey.put(runningKey.apply(number), number);
                nextWithKey[number] = later == null ? 0 : later;
            }
        }
        for (int number = 1; number < slots.length; number++) {
            int twin = slots[number] == 0 ? firstWithKey.getOrDefault(loadedKey.apply(number), 0) : 0;
            if (twin != 0) {
                firstWithKey.put(loadedKey.apply(number), nextWithKey[twin]);
                claimed[twin] = true;
                slots[number] = running.slot(twin);
            }
        }
    }

    /** The slot of a rule that leaves is not free yet: workers count on it until they have the new rules. */
    private void fillWithFreeSlots() {
        int slot = 0;
        for (int number = 1; number < slots.length; number++) {
            if (slots[number] == 0) {
                slot = running.freeSlotAfter(slot);
                slots[number] = slot;
            }
        }
    }

    private static long[] effects(RuleSet rules) {
        long[] hashes = new long[rules.rules().size() + 1];
        for (Space space : Space.values()) {
            for (Entry entry : rules.entries(space)) {
                long hash = Words.mix(hashes[entry.rule()], space.ordinal() + 1L);
                for (int column = 0; column < 2 * space.family().words(); column++) {
                    hash = Words.mix(hash, entry.box().column(column));
                }
                hash = Words.mix(hash, Objects.hashCode(entry.guard()));
                hashes[entry.rule()] = Words.mix(hash, Verdict.actionCode(entry.verdict()));
            }
        }
        return hashes;
    }
}
