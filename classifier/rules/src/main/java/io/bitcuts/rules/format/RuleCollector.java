package io.bitcuts.rules.format;

import io.bitcuts.rules.guard.AddressSet;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Limits;
import io.bitcuts.rules.text.Messages;
import io.bitcuts.rules.text.StoredLines;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;

/** Gathers the rules and entries that a format's reader finds, within the {@link Limits}. */
public final class RuleCollector {
    private static final int FREE_ENTRIES = 100_000;
    private static final int FREE_ENTRIES_PER_RULE = 3;

    private final String name;
    private final Format format;
    private final Messages messages;
    private final List<Rule> rules = new ArrayList<>();
    private final Map<Space, List<Entry>> entries = new EnumMap<>(Space.class);
    private final int[] entryCounts = new int[Space.values().length];
    private final Map<String, AddressSet> sets = new TreeMap<>();
    private final boolean cautious;
    private boolean onlyCounting;

    public RuleCollector(String name, Format format) {
        this(name, format, false);
    }

    /**
     * A cautious collector stops keeping entries once they far outnumber the rules, and only counts them. A small file
     * that expands past the limit is thus refused before it has filled the heap.
     */
    public RuleCollector(String name, Format format, boolean cautious) {
        this.cautious = cautious;
        this.name = name;
        this.format = format;
        this.messages = new Messages(name);
    }

    public String name() {
        return name;
    }

    public Format format() {
        return format;
    }

    /** Notes that a rule sends packets to another chain. */
    public void steers(int number) {
        Rule rule = rules.get(number - 1);
        rules.set(number - 1, new Rule(rule.line(), rule.text(), true));
    }

    public Messages messages() {
        return messages;
    }

    /** Reads a file with one rule on each line, after an optional title. */
    public void readEachLine(StoredLines lines, ObjIntConsumer<String> reader) {
        boolean[] first = {true};
        lines.forEach((number, line) -> {
            if (isComment(line)) {
                // In pf's tables and in ipset's lists, it would exempt the address.
                if (line.startsWith("!")
                        && Address.resembles(Tokens.of(line.substring(1)).peek())) {
                    messages.warnOnce(number, "'!' starts a comment, and exempts no address from the other lines");
                }
                return true;
            }
            if (first[0] && Tokens.isTitle(line)) {
                messages.warn(number, "skipped as a title: " + Tokens.quote(line));
            } else {
                messages.attempt(number, () -> reader.accept(line, number));
            }
            first[0] = false;
            return true;
        });
    }

    public static boolean isComment(String line) {
        return line.startsWith(";") || line.startsWith("//") || line.startsWith("!");
    }

    /** Gives the new rule's number. */
    public int addRule(int line, String text) {
        rules.add(new Rule(line, text));
        return rules.size();
    }

    public void add(Space space, Entry entry) {
        int count = ++entryCounts[space.ordinal()];
        if (count > Limits.MAX_ENTRIES) {
            throw messages.fatal("the rules expand to more than the limit of " + Limits.MAX_ENTRIES + " entries");
        }
        onlyCounting |= cautious && count > FREE_ENTRIES + FREE_ENTRIES_PER_RULE * rules.size();
        if (!onlyCounting) {
            entries.computeIfAbsent(space, _ -> new ArrayList<>()).add(entry);
        }
    }

    /** Defines a set that guards test by name. Its members are asked for only the first time. */
    public void addSet(String setName, Supplier<Collection<Network>> members) {
        sets.computeIfAbsent(setName, _ -> AddressSet.of(members.get()));
    }

    public int entryCount(Space space) {
        return entryCounts[space.ordinal()];
    }

    /** Whether the file must be read again, now that it is known to fit. */
    public boolean droppedEntries() {
        return onlyCounting;
    }

    /**
     * Adds a box for whole packets, and for later fragments as a Cisco router does: a permit ignores its conditions on
     * the transport header, and a deny with any is skipped.
     */
    public void addWithFragments(Box box, int rule, Action action) {
        Entry entry = new Entry(box, rule, action);
        add(Space.whole(box.family()), entry);
        Box bare = box.withoutTransportHeader();
        if (bare.equals(box)) {
            add(Space.laterFragments(box.family()), entry);
        } else if (action.passes()) {
            add(Space.laterFragments(box.family()), new Entry(bare, rule, action));
        }
    }

    /** Adds a member of a block list. */
    public void denySource(Network source, int rule) {
        addWithFragments(source.asSource(Box.all(source.family())), rule, Action.DENY);
    }

    /** Fails if there were errors, or no rules. */
    public RuleSet finish(Action defaultAction) {
        messages.throwIfErrors();
        if (rules.isEmpty()) {
            throw messages.fatal("the file is empty: it holds no rules");
        }
        return finishEvenIfEmpty(defaultAction);
    }

    /** Fails if there were errors. */
    public RuleSet finishEvenIfEmpty(Action defaultAction) {
        messages.throwIfErrors();
        entries.replaceAll((_, list) -> Collections.unmodifiableList(list));
        return new RuleSet(
                name,
                format.toString(),
                Collections.unmodifiableList(rules),
                Collections.unmodifiableMap(entries),
                defaultAction,
                messages.warnings(),
                Collections.unmodifiableMap(sets));
    }
}
