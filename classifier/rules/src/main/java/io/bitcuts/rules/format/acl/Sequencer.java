package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.text.Messages;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Replays a list's lines as a router would: sequence numbers, an ASA's {@code line}, {@code no} and {@code resequence}. */
final class Sequencer {
    private static final int STEP = 10;

    /** A rule or a remark, with the lines by which an ASA shows what its object groups stand for. */
    record Item(Rule rule, boolean remark, List<Rule> expansion) {}

    private final Dialect dialect;
    private final boolean remarksTakeNumbers;
    private final List<Item> byPlace = new ArrayList<>();
    private final Map<List<String>, Item> byIdentity = new HashMap<>();
    private NavigableMap<Long, Item> bySequence = new TreeMap<>();
    private long highestRemark;
    private long lastShownLine = -1;
    private boolean hasLooseRemark;
    private boolean hasNumbers;
    private boolean resequencedRemarks;

    private Sequencer(Dialect dialect, boolean remarksTakeNumbers) {
        this.dialect = dialect;
        this.remarksTakeNumbers = remarksTakeNumbers;
    }

    /** The rules that remain, in the order in which they match. */
    static List<Item> replay(AccessList list, Messages messages) {
        Sequencer sequencer = new Sequencer(list.dialect(), list.dialect() == Dialect.MODULAR);
        List<Item> rules = sequencer.run(list, messages);
        // Only Arista and IOS share the heading of a standard list, and all share that of IPv6.
        if (list.hasHeading() && list.dialect() != Dialect.MODULAR && sequencer.mayDependOnRemarks()) {
            try {
                Messages ignored = new Messages("");
                List<Item> elsewhere = new Sequencer(list.dialect(), true).run(list, ignored);
                ignored.throwIfErrors();
                if (!elsewhere.equals(rules)) {
                    messages.warn(
                            list.line,
                            "remarks take no sequence numbers here, as on IOS; on NX-OS, IOS XR and Arista they do,"
                                    + " and the rules would differ; number every line");
                }
            } catch (InputException _) {
                // Those platforms would not take the list, so it is not theirs.
            }
        }
        return rules;
    }

    /** As IOS, NX-OS and IOS XR write it. */
    static boolean isResequence(ConfigLine line) {
        return line.words().size() > 3
                && line.words().subList(0, 3).contains("resequence")
                && line.words().subList(0, 3).contains("access-list")
                && line.words().subList(0, 3).stream().anyMatch(word -> Keywords.among(word, "ip ipv4 ipv6"));
    }

    private List<Item> run(AccessList list, Messages messages) {
        list.lines.forEach(rule -> messages.attempt(rule.line(), () -> accept(rule)));
        return (dialect == Dialect.ASA ? byPlace : bySequence.values())
                .stream().filter(item -> !item.remark()).toList();
    }

    private boolean mayDependOnRemarks() {
        return (hasLooseRemark && hasNumbers) || resequencedRemarks;
    }

    private void accept(Rule rule) {
        ConfigLine line = ConfigLine.of(rule.line(), AclWords.withoutCounts(rule.text()));
        if (line.word(0).equals("no") && !line.word(1).equals("fragment-rules")) {
            remove(AclWords.of(line.after(1)));
        } else if (isResequence(line)) {
            resequence(line);
        } else if (dialect == Dialect.ASA) {
            place(rule, AclWords.of(line));
        } else {
            number(rule, AclWords.of(line));
        }
    }

    private void place(Rule rule, AclWords words) {
        long line = words.sequence().orElse(Long.MAX_VALUE);
        if (words.shown() && line == lastShownLine && !byPlace.isEmpty()) {
            byPlace.getLast().expansion().add(rule);
            return;
        }
        lastShownLine = words.shown() ? line : -1;
        Item item = new Item(rule, words.isRemark(), new ArrayList<>());
        Item same = words.shown() || words.isRemark() ? null : byIdentity.get(words.identity());
        // A rule is switched off, or on again, by entering it once more with or without 'inactive'.
        int switched = same != null && AclWords.of(same.rule().text()).isInactive() != words.isInactive()
                ? byPlace.indexOf(same)
                : -1;
        if (switched >= 0) {
            byPlace.set(switched, item);
        } else {
            byPlace.add(words.shown() ? byPlace.size() : Math.clamp(line - 1, 0, byPlace.size()), item);
        }
        if (switched >= 0 || same == null || !byPlace.contains(same)) {
            byIdentity.put(words.identity(), item);
        }
    }

    private void number(Rule rule, AclWords words) {
        hasNumbers |= words.sequence().isPresent();
        if (words.isRemark() && !remarksTakeNumbers) {
            hasLooseRemark |= words.sequence().isEmpty();
            highestRemark = Math.max(highestRemark, words.sequence().orElse(0));
            return;
        }
        long highest = Math.max(highestRemark, bySequence.isEmpty() ? 0 : bySequence.lastKey());
        long sequence = words.sequence().orElse(highest + STEP);
        Item holder = bySequence.get(sequence);
        if (holder == null || holder.remark()) {
            bySequence.put(sequence, new Item(rule, words.isRemark(), List.of()));
        } else if (!words.isRemark()
                && !AclWords.of(holder.rule().text()).words().equals(words.words())) {
            throw new InputException("sequence number " + sequence + " is taken by line "
                    + holder.rule().line());
        }
    }

    private void remove(AclWords removed) {
        hasNumbers = true;
        Predicate<Item> same = item -> AclWords.of(item.rule().text()).words().equals(removed.words());
        boolean found;
        if (dialect == Dialect.ASA) {
            found = byPlace.removeIf(same);
        } else if (removed.sequence().isPresent()) {
            Item holder = bySequence.get(removed.sequence().getAsLong());
            found = holder != null
                    && (removed.words().isEmpty() || same.test(holder))
                    && bySequence.remove(removed.sequence().getAsLong()) != null;
        } else {
            found = bySequence.values().removeIf(same);
        }
        if (!found && !removed.isRemark()) {
            throw new InputException(
                    "this removes nothing that the file has put in the list; give the list as the router shows it");
        }
    }

    /** The list's name is the fourth word in every dialect. IOS XR lets the numbers be left out. */
    private void resequence(ConfigLine line) {
        long next = line.word(4).isEmpty() ? STEP : Numbers.parse(line.word(4), 0xFFFF_FFFFL, "first sequence number");
        long step = line.word(5).isEmpty() ? STEP : Numbers.parse(line.word(5), 0xFFFF_FFFFL, "step");
        if (step == 0) {
            throw new InputException("the step must be at least 1");
        }
        NavigableMap<Long, Item> renumbered = new TreeMap<>();
        for (Item item : bySequence.values()) {
            renumbered.put(next, item);
            next += step;
        }
        bySequence = renumbered;
        resequencedRemarks |= highestRemark > 0;
        highestRemark = 0;
    }
}
