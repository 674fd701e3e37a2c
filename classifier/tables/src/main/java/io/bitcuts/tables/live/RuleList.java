package io.bitcuts.tables.live;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.guard.AddressSet;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Guard;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.text.Limits;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One revision of a rule set that is being edited. A rule has a <em>number</em>, its position from 1, which edits
 * shift, and a <em>slot</em>, which it keeps. Slot {@link Verdict#NO_RULE} is the default action's.
 */
public final class RuleList {
    /** During a reload the old rules and the new each need slots of their own. */
    public static final int MAX_RULES = Verdict.MAX_RULE / 2;

    private static final Space[] SPACES = Space.values();

    private final Origin origin;
    private final long revision;
    private final SlottedRule[] rules;
    private final LiveEntry[][] entries;
    private final int[] numberOfSlot;
    private final boolean slotsAreNumbers;

    private record Origin(String name, String format, Action defaultAction, Map<String, AddressSet> sets) {}

    private RuleList(Origin origin, long revision, SlottedRule[] rules, LiveEntry[][] entries) {
        this.origin = origin;
        this.revision = revision;
        this.rules = rules;
        this.entries = entries;
        int highestSlot = 0;
        for (SlottedRule rule : rules) {
            highestSlot = Math.max(highestSlot, rule.slot());
        }
        numberOfSlot = new int[highestSlot + 1];
        for (int index = 0; index < rules.length; index++) {
            numberOfSlot[rules[index].slot()] = index + 1;
        }
        slotsAreNumbers = IntStream.range(0, numberOfSlot.length).allMatch(slot -> numberOfSlot[slot] == slot);
    }

    /** A list in which each rule's slot is its number. */
    public static RuleList of(RuleSet rules, long revision) {
        Origin nowhere = new Origin("", "", Action.DENY, Map.of());
        return new RuleList(nowhere, revision - 1, new SlottedRule[0], new LiveEntry[SPACES.length][0])
                .replacedBy(rules);
    }

    /** The next revision, with other rules altogether. Those that are also in this one keep their slots. */
    public RuleList replacedBy(RuleSet loaded) {
        requireRoomFor(loaded.rules().size());
        int[] slots = SlotAssignment.of(this, loaded);
        SlottedRule[] newRules = new SlottedRule[loaded.rules().size()];
        Arrays.setAll(newRules, index -> new SlottedRule(loaded.rule(index + 1), slots[index + 1]));
        LiveEntry[][] newEntries = new LiveEntry[SPACES.length][];
        Arrays.setAll(newEntries, space -> newEntries(loaded.entries(SPACES[space]), slots));
        Origin newOrigin = new Origin(loaded.name(), loaded.format(), loaded.defaultAction(), loaded.sets());
        return new RuleList(newOrigin, revision + 1, newRules, newEntries);
    }

    /** The next revision, in which the only rule of {@code single} has this number. */
    public RuleList insert(int number, RuleSet single) {
        requirePosition(number, rules.length + 1, "insert at");
        requireRoomFor(rules.length + 1);
        for (int earlier = 1; earlier < number; earlier++) {
            if (rules[earlier - 1].rule().steers()) {
                throw new InputException("cannot insert at position " + number + ": rule " + earlier
                        + " passes packets between chains, so the place is ambiguous; insert at " + earlier
                        + " or before, or edit the file and load it");
            }
        }
        int[] slots = {Verdict.NO_RULE, freeSlotAfter(0)};
        LiveEntry[][] newEntries = entries.clone();
        for (Space space : SPACES) {
            LiveEntry[] added = newEntries(single.entries(space), slots);
            if (added.length > 0) {
                // More could be saved, but not read again.
                if (entries(space).length + added.length > Limits.MAX_ENTRIES) {
                    throw new InputException(
                            "the rules would expand to more than the limit of " + Limits.MAX_ENTRIES + " entries");
                }
                newEntries[space.ordinal()] = splice(entries(space), placeBefore(number, space), 0, added);
            }
        }
        SlottedRule[] added = {new SlottedRule(single.rule(1), slots[1])};
        return new RuleList(origin, revision + 1, splice(rules, number - 1, 0, added), newEntries);
    }

    /** The next revision, without the rule of this number. */
    public RuleList delete(int number) {
        requirePosition(number, rules.length, "delete");
        if (rules[number - 1].rule().steers()) {
            throw new InputException("cannot delete rule " + number + " alone: it passes packets between chains,"
                    + " which shapes other rules; edit the file and load it");
        }
        LiveEntry[][] newEntries = new LiveEntry[SPACES.length][];
        Arrays.setAll(newEntries, space -> without(entries[space], slot(number)));
        return new RuleList(origin, revision + 1, splice(rules, number - 1, 1, new SlottedRule[0]), newEntries);
    }

    /** The next revision, in which a set has other members. */
    RuleList withSet(String name, AddressSet set) {
        Map<String, AddressSet> sets = new TreeMap<>(sets());
        sets.put(name, set);
        return new RuleList(new Origin(name(), format(), defaultAction(), sets), revision + 1, rules, entries);
    }

    /** The index that has the entries of all earlier rules before it, and those of all other rules after it. */
    private int placeBefore(int number, Space space) {
        LiveEntry[] inOrder = entries(space);
        int place = 0;
        boolean passedLaterRule = false;
        for (int index = 0; index < inOrder.length; index++) {
            int owner = number(inOrder[index].slot());
            // An entry that stands for a chain's policy belongs after every rule, wherever a negation has put it.
            if (owner >= number || owner == Verdict.NO_RULE) {
                passedLaterRule = true;
            } else {
                if (passedLaterRule) {
                    throw new InputException("cannot insert at position " + number + ": rule " + owner
                            + " is tested after later rules; insert at 1, or edit the file and load it");
                }
                place = index + 1;
            }
        }
        return place;
    }

    private LiveEntry[] newEntries(List<Entry> entries, int[] slotOfNumber) {
        LiveEntry[] made = new LiveEntry[entries.size()];
        int at = 0;
        for (Entry entry : entries) {
            made[at++] = new LiveEntry(
                    entry.box(), Verdict.of(slotOfNumber[entry.rule()], entry.action()), entry.guard(), revision + 1);
        }
        return made;
    }

    private static LiveEntry[] without(LiveEntry[] all, int slot) {
        BitSet gone = new BitSet();
        for (int index = 0; index < all.length; index++) {
            if (all[index].slot() == slot) {
                gone.set(index);
            }
        }
        if (gone.isEmpty()) {
            return all;
        }
        LiveEntry[] kept = Arrays.copyOf(all, all.length - gone.cardinality());
        int count = gone.nextSetBit(0);
        for (int from = gone.nextClearBit(count); from < all.length; ) {
            int end = gone.nextSetBit(from) < 0 ? all.length : gone.nextSetBit(from);
            System.arraycopy(all, from, kept, count, end - from);
            count += end - from;
            from = gone.nextClearBit(end);
        }
        return kept;
    }

    private static <T> T[] splice(T[] all, int at, int removed, T[] added) {
        T[] result = Arrays.copyOf(all, all.length - removed + added.length);
        System.arraycopy(added, 0, result, at, added.length);
        System.arraycopy(all, at + removed, result, at + added.length, all.length - at - removed);
        return result;
    }

    private static void requirePosition(int number, int last, String verb) {
        if (number < 1 || number > last) {
            throw new InputException("cannot " + verb + " position " + number + ": "
                    + (last == 0 ? "there are no rules" : "choose from 1 to " + last));
        }
    }

    private static void requireRoomFor(int count) {
        if (count > MAX_RULES) {
            throw new InputException("a rule set that can change holds at most " + MAX_RULES + " rules");
        }
    }

    int freeSlotAfter(int slot) {
        int free = slot + 1;
        while (number(free) != Verdict.NO_RULE) {
            free++;
        }
        return free;
    }

    /** In match order. Two revisions give the same array where the space did not change. */
    public LiveEntry[] entries(Space space) {
        return entries[space.ordinal()];
    }

    public long revision() {
        return revision;
    }

    public int size() {
        return rules.length;
    }

    public Rule rule(int number) {
        return rules[number - 1].rule();
    }

    public int slot(int number) {
        return rules[number - 1].slot();
    }

    /** The number of the rule in a slot, or {@link Verdict#NO_RULE}. */
    public int number(int slot) {
        return slot < numberOfSlot.length ? numberOfSlot[slot] : Verdict.NO_RULE;
    }

    /** True until an edit moves a rule. */
    public boolean slotsAreNumbers() {
        return slotsAreNumbers;
    }

    /** Every slot is below this. */
    public int slotLimit() {
        return numberOfSlot.length;
    }

    /** The name of the file that was last loaded. */
    public String name() {
        return origin.name();
    }

    /** The format of the file that was last loaded. */
    public String format() {
        return origin.format();
    }

    boolean hasRulesFor(Family family) {
        return entries(Space.whole(family)).length > 0;
    }

    public Map<String, AddressSet> sets() {
        return origin.sets();
    }

    /** The conditions of every guard. */
    public Stream<Condition> conditions() {
        return Arrays.stream(entries)
                .flatMap(Arrays::stream)
                .map(LiveEntry::guard)
                .filter(Objects::nonNull)
                .flatMap(Guard::all);
    }

    public Action defaultAction() {
        return origin.defaultAction();
    }

    /** These rules, with numbers in their verdicts. */
    public RuleSet toRuleSet() {
        Map<Space, List<Entry>> entries = new EnumMap<>(Space.class);
        for (Space space : SPACES) {
            entries.put(space, Arrays.stream(entries(space)).map(this::toEntry).toList());
        }
        List<Rule> plain = Arrays.stream(rules).map(SlottedRule::rule).toList();
        return new RuleSet(origin.name(), origin.format(), plain, entries, origin.defaultAction(), List.of(), sets());
    }

    private Entry toEntry(LiveEntry entry) {
        return new Entry(entry.box(), number(entry.slot()), Verdict.action(entry.verdict()), entry.guard());
    }
}
