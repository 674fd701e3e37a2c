package io.bitcuts.rules.format.listing;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.iptables.IptablesFile;
import io.bitcuts.rules.format.line.RuleLine;
import io.bitcuts.rules.guard.AddressSet;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.GuardText;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Limits;
import io.bitcuts.rules.text.Messages;
import io.bitcuts.rules.text.StoredLines;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Reads a listing. Entries are in match order.
 *
 * <pre>
 * bitcuts-rules 2
 * syntax FORMAT      the format that the rules came in, which says whether '@' permits or denies
 * default ACTION
 * set NAME PREFIX..  members of a set; further lines add to it
 * RULE               a rule in any syntax that ctl insert takes
 * rule TEXT          a rule whose text is only a label, and whose entries are spelled out
 * steering-rule TEXT the same, for a rule that sends packets to another chain; version 1 leaves that to the text
 * match ...          see {@link MatchLine}
 * </pre>
 */
public final class ListingFile {
    static final String MAGIC = StoredLines.LISTING_MAGIC;
    static final String VERSION = "2";
    /** Written where there are no guards or sets, so that the first release can still read it. */
    static final String PLAIN_VERSION = "1";

    /** Live inserts can take a running set past the limit of a file. */
    private static final int MAX_ENTRIES = 2 * Limits.MAX_ENTRIES;

    static final String STEERING_RULE = "steering-rule";

    private final List<Rule> rules = new ArrayList<>();
    private final Map<Space, List<Entry>> entries = new EnumMap<>(Space.class);
    private final Map<String, List<Network>> members = new TreeMap<>();
    private Format syntax = Format.ACL;
    private Action defaultAction = Action.DENY;
    private boolean plain;

    private ListingFile() {}

    public static boolean recognizes(StoredLines lines) {
        boolean[] found = {false};
        lines.forEach((number, line) -> {
            found[0] = line.regionMatches(true, 0, MAGIC, 0, MAGIC.length());
            return false;
        });
        return found[0];
    }

    public static RuleSet read(String name, StoredLines lines) {
        ListingFile file = new ListingFile();
        Messages messages = new Messages(name);
        boolean[] first = {true};
        lines.forEach((number, line) -> {
            if (first[0]) {
                file.plain = line.endsWith(PLAIN_VERSION);
                messages.attempt(number, () -> readVersion(Tokens.of(line)));
                messages.throwIfErrors();
            } else {
                messages.attempt(number, () -> file.readLine(number, line, messages));
            }
            if (file.rules.size() > Limits.MAX_RULES) {
                throw new InputException(
                        name + ":" + number + ": more than the limit of " + Limits.MAX_RULES + " rules");
            }
            first[0] = false;
            return true;
        });
        messages.throwIfErrors();
        Map<String, AddressSet> sets = new TreeMap<>();
        file.members.forEach((set, members) -> sets.put(set, AddressSet.of(members)));
        return new RuleSet(
                name, file.syntax.toString(), file.rules, file.entries, file.defaultAction, messages.warnings(), sets);
    }

    private static void readVersion(Tokens words) {
        if (!words.accept(MAGIC) || !(words.accept(VERSION) || words.accept(PLAIN_VERSION))) {
            throw new InputException("this release reads listings that start with '" + MAGIC + " " + VERSION
                    + "' or lower; a newer one may be needed");
        }
        words.expectEnd();
    }

    private void readLine(int number, String line, Messages messages) {
        Tokens words = Tokens.of(line);
        if (words.accept(MatchLine.KEYWORD)) {
            MatchLine match = MatchLine.parse(words, rules.size());
            add(match.space(), match.entry());
        } else if (words.accept("rule")) {
            String text = line.substring("rule".length()).strip();
            rules.add(new Rule(number, text, plain && IptablesFile.showsJump(text)));
        } else if (words.accept(STEERING_RULE)) {
            rules.add(new Rule(number, line.substring(STEERING_RULE.length()).strip(), true));
        } else if (words.accept("set")) {
            List<Network> set = members.computeIfAbsent(GuardText.decode(words.next("a name")), _ -> new ArrayList<>());
            while (words.hasNext()) {
                set.add(Network.parseSubnet(words.next("a prefix")));
            }
        } else if (words.accept("syntax")) {
            syntax = Format.named(words.next("a format"));
            words.expectEnd();
        } else if (words.accept("default")) {
            defaultAction = MatchLine.parseAction(words.next("an action"));
            words.expectEnd();
        } else {
            RuleSet single = RuleLine.parse("rule", line, syntax);
            single.warnings().forEach(warning -> messages.warn(number, warning));
            rules.add(new Rule(number, line));
            single.entries().forEach((space, own) -> own.forEach(entry -> add(space, entry.withRule(rules.size()))));
        }
    }

    private void add(Space space, Entry entry) {
        if (entry.guard() != null) {
            entry.guard().all().forEach(condition -> {
                if (condition instanceof Condition.InSet test && !members.containsKey(test.name())) {
                    throw new InputException("no earlier line defines the set " + Tokens.quote(test.name()));
                }
            });
        }
        List<Entry> inSpace = entries.computeIfAbsent(space, _ -> new ArrayList<>());
        if (inSpace.size() == MAX_ENTRIES) {
            throw new InputException("the rules expand to more than " + MAX_ENTRIES + " entries");
        }
        inSpace.add(entry);
    }
}
