package io.bitcuts.rules.format.ipset;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.format.chains.DynamicSet;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.format.chains.RuleDraft;
import io.bitcuts.rules.format.chains.ShellSession;
import io.bitcuts.rules.format.chains.Variable;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Condition.Span;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Messages;
import io.bitcuts.rules.text.StoredLines;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The sets that an iptables file can test. A fault in one refuses only the rules that do. */
public final class Ipsets {
    private static final Pattern CREATE = Pattern.compile("(?i)(-exist\\s+)?create\\s+\\S+\\s+(hash|bitmap|list):.*");
    private static final Pattern OTHER =
            Pattern.compile("(?i)(-exist\\s+)?((add|del)\\s+\\S+\\s+\\S.*|(flush|destroy)(\\s+\\S+)?)");
    private static final Pattern COMMENT = Pattern.compile("\"[^\"]*\"");

    final Map<String, Ipset> sets = new LinkedHashMap<>();

    private final RuleCollector rules;

    private String file = "";

    public Ipsets(RuleCollector rules) {
        this.rules = rules;
    }

    /** Whether a line starts a set. */
    public static boolean starts(String line) {
        return CREATE.matcher(line).matches();
    }

    public static boolean recognizes(String line) {
        return starts(line) || OTHER.matcher(line).matches();
    }

    /** Reads the file of {@code --ipsets}. */
    public void read(String name, StoredLines lines) {
        Messages messages = new Messages(name);
        file = name + ":";
        ShellSession session = new ShellSession();
        lines.forEach((number, line) -> {
            messages.attempt(number, () -> {
                if (!session.isPrompt(line)) {
                    accept(number, line);
                }
            });
            return true;
        });
        messages.throwIfErrors();
        file = "";
    }

    /** Replays one line. */
    public void accept(int number, String line) {
        Tokens words = words(line);
        String command = Tokens.lower(words.next("a command"));
        if (command.equals("add") || command.equals("del")) {
            Ipset set = get(words.next("a set"));
            try {
                set.change(command.equals("add"), words);
            } catch (InputException bad) {
                set.fault = set.fault.isEmpty()
                        ? (file.isEmpty() ? "line " : file) + number + ": " + bad.getMessage()
                        : set.fault;
            }
        } else if (starts(line)) {
            String name = words.next("a set");
            String type = Tokens.lower(words.next("a type"));
            sets.putIfAbsent(
                    name,
                    new Ipset(
                            name,
                            number,
                            type,
                            Tokens.split(Tokens.lower(line), "").stream()
                                    .dropWhile(word -> !word.equals(type))
                                    .toList()));
        } else if (recognizes(line)) {
            List<Ipset> named = List.copyOf(sets.values()).stream()
                    .filter(set -> !words.hasNext() || set.name.equals(words.peek()))
                    .toList();
            for (Ipset set : named) {
                set.addresses.clear();
                set.others.clear();
                sets.remove(command.equals("destroy") ? set.name : "");
            }
        } else {
            throw new InputException(
                    "expected 'create' or 'add', as ipset save prints them, not " + Tokens.quote(line));
        }
    }

    static Tokens words(String line) {
        Tokens words = Tokens.of(Tokens.before(
                line.indexOf('"') < 0 ? line : COMMENT.matcher(line).replaceAll("text"), "#"));
        words.accept("-exist");
        return words;
    }

    Ipset get(String name) {
        Ipset set = sets.get(name);
        if (set == null) {
            throw new InputException("set " + Tokens.quote(name) + " has not been created");
        }
        return set;
    }

    /** {@code -m set}. Each side is {@code src} or {@code dst}, for one dimension of the set. */
    public void require(RuleDraft rule, String name, List<String> sides, boolean negated) {
        if (!sets.containsKey(name)) {
            throw new InputException("the members of set " + Tokens.quote(name)
                    + " are not in this file; give the output of ipset save with --ipsets");
        }
        Ipset set = usable(rule, name);
        if (sides.isEmpty() || !Set.of("src", "dst").containsAll(sides)) {
            throw new InputException("a set's name is followed by src or dst, or by a list of them");
        }
        boolean destination = sides.getFirst().equals("dst");
        if (sides.size() < set.dimensions.size()) {
            rule.key().require(negated);
        } else if (set.holdsAddresses()) {
            rule.test(member(set, destination), negated);
        } else if (set.dimensions.equals(List.of("set"))) {
            rule.test(
                    Condition.anyOf(set.others.stream()
                            .map(each -> member(usable(rule, each), destination))
                            .toList()),
                    negated);
        } else if (set.dimensions.equals(List.of("mac"))) {
            List<Span> macs = set.others.stream()
                    .map(Literals::mac)
                    .sorted()
                    .map(mac -> new Span(mac, mac))
                    .toList();
            rule.test(new Condition.Within(destination ? Field.DESTINATION_MAC : Field.SOURCE_MAC, -1, macs), negated);
        } else {
            boolean fits = set.family == rule.family() || !set.dimensions.contains("ip");
            rule.tests(Variable.set(name));
            rule.key()
                    .require(
                            set.others.stream()
                                    .filter(_ -> fits)
                                    .flatMap(member -> set.boxes(member, sides, rule.family()).stream())
                                    .toList(),
                            negated);
        }
    }

    /** Notes that a rule adds to a set, since one that tests it may come first. Null is the set's own timeout. */
    public void expectAdditions(String name, @Nullable Long timeoutSeconds) {
        Ipset set = sets.get(name);
        if (set != null) {
            set.timeoutsOfRules.add(timeoutSeconds != null ? timeoutSeconds : set.timeoutSeconds);
        }
    }

    /** {@code -j SET}. False if its effect cannot be reproduced. */
    public boolean change(RuleDraft rule, String name, String side, boolean adding, boolean renews) {
        Ipset set = sets.get(name);
        if (set == null
                || !set.holdsAddresses()
                || !Set.of("src", "dst").contains(side)
                || (!adding && !set.addresses.isEmpty())) {
            return false;
        }
        DynamicSet members = set.added(side.equals("dst"));
        rule.perform(adding ? members.add(renews) : members.delete());
        return true;
    }

    private Ipset usable(RuleDraft rule, String name) {
        Ipset set = get(name);
        if (!set.fault.isEmpty()) {
            throw new InputException("set " + Tokens.quote(name) + " cannot be used: " + set.fault);
        }
        if (set.expires) {
            rule.warn("the members of set " + Tokens.quote(name) + " never expire here; 'ctl set delete' removes them");
        }
        return set;
    }

    private Condition member(Ipset set, boolean destination) {
        if (!set.holdsAddresses()) {
            throw new InputException("a list of sets is honoured only if all hold addresses, and "
                    + Tokens.quote(set.name) + " does not");
        }
        rules.addSet(set.name, () -> set.addresses);
        Condition listed = new Condition.InSet(set.name, destination);
        return set.timeoutsOfRules.isEmpty()
                ? listed
                : Condition.anyOf(List.of(listed, set.added(destination).contains()));
    }
}
