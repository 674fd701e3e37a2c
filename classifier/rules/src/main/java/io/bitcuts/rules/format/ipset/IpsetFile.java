package io.bitcuts.rules.format.ipset;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.format.chains.ShellSession;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Messages;
import io.bitcuts.rules.text.StoredLines;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Reads {@code ipset save} as a list of sources to deny, with a rule for each member. Everything else is permitted. */
public final class IpsetFile {
    private IpsetFile() {}

    /** {@code chosen} names some of the sets, with commas. */
    public static RuleSet read(StoredLines lines, @Nullable String chosen, RuleCollector rules) {
        Ipsets all = new Ipsets(rules);
        List<String> names = chosen == null ? List.of() : Tokens.split(chosen, ",");
        ShellSession session = new ShellSession();
        ObjIntConsumer<String> reader = (line, number) -> {
            if (session.isPrompt(line)) {
                return;
            }
            if (all.sets.isEmpty() && !Ipsets.recognizes(line) && Tokens.isTitle(line)) {
                rules.messages().warn(number, "skipped as a title: " + Tokens.quote(line));
                return;
            }
            Tokens words = Ipsets.words(line);
            if (!words.accept("add")) {
                other(all, number, line);
                return;
            }
            Ipset set = all.get(words.next("a set"));
            if (chosen == null || names.contains(set.name)) {
                add(set, words, rules.addRule(number, line), rules);
            }
        };
        lines.forEach((number, line) -> {
            rules.messages().attempt(number, () -> reader.accept(line, number));
            return true;
        });
        rules.messages().throwIfErrors();
        names.stream().filter(name -> !all.sets.containsKey(name)).findFirst().ifPresent(name -> {
            throw rules.messages().fatal("has no set " + Tokens.quote(name));
        });
        if (chosen == null && all.sets.size() > 1) {
            rules.messages()
                    .warn(
                            Messages.NO_LINE,
                            "the members of all " + all.sets.size() + " sets are denied: "
                                    + Tokens.quote(String.join(",", all.sets.keySet())) + "; --acl chooses among them");
        }
        if (all.sets.values().stream().anyMatch(set -> set.expires)) {
            rules.messages().warn(Messages.NO_LINE, "members never expire here");
        }
        return rules.finish(Action.PERMIT);
    }

    private static void other(Ipsets all, int number, String line) {
        if (Ipsets.recognizes(line)
                && !Ipsets.starts(line)
                && all.sets.values().stream().anyMatch(set -> !set.addresses.isEmpty())) {
            throw new InputException("members are not removed from a block list; give the output of ipset save");
        }
        all.accept(number, line);
    }

    private static void add(Ipset set, Tokens words, int rule, RuleCollector rules) {
        if (!set.holdsAddresses() || !set.fault.isEmpty()) {
            throw rules.messages()
                    .fatal(
                            set.line,
                            "set " + Tokens.quote(set.name)
                                    + " holds more than addresses, so it is no block list; choose others with --acl, or test it from an iptables file with --ipsets");
        }
        set.change(true, words).forEach(network -> rules.denySource(network, rule));
    }
}
