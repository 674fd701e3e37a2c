package io.bitcuts.rules.format.line;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.format.acl.AclFile;
import io.bitcuts.rules.format.classbench.ClassBenchFile;
import io.bitcuts.rules.format.prefixes.PrefixListFile;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Characters;
import io.bitcuts.rules.text.Limits;
import io.bitcuts.rules.text.Messages;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads a single rule. */
public final class RuleLine {
    private static final Pattern NFT_RULE = Pattern.compile("(?!permit|deny).*\\b(accept|drop|reject|jump|goto)\\b.*");

    private RuleLine() {}

    /** Reads one rule, which is for IPv4 unless it shows otherwise. */
    public static RuleSet parse(String name, String text, Format host) {
        return parse(name, text, host, Set.of(Family.IPV4), false);
    }

    /**
     * Reads one rule for a set. Unless it shows its IP version, it is for those that the set has rules for.
     *
     * @param defaultAction the set's, which is all that a version without rules gets
     */
    public static RuleSet parse(
            String name, String text, Format host, Predicate<Family> hasRules, Action defaultAction) {
        Set<Family> used = Arrays.stream(Family.values()).filter(hasRules).collect(Collectors.toSet());
        return parse(name, text, host, used.isEmpty() ? Set.of(Family.IPV4) : used, defaultAction.passes());
    }

    /**
     * Reads one rule that is to join a set: an access list's entry, a ClassBench or l3fwd-acl line, or a source to
     * block. The result has that rule alone, and no implied entries.
     *
     * @param host the set's format; under l3fwd-acl a line with {@code @} denies
     * @param unmarked the IP versions of a rule that shows none, such as {@code deny tcp any any}
     */
    private static RuleSet parse(String name, String text, Format host, Set<Family> unmarked, boolean othersPass) {
        if (text.strip().lines().count() != 1 || text.length() > Limits.MAX_LINE_CHARACTERS) {
            throw new InputException(
                    name + ": a rule is one line of 1 to " + Limits.MAX_LINE_CHARACTERS + " characters");
        }
        String line = Characters.plain(text).strip();
        RuleCollector rules = new RuleCollector(name, host);
        rules.messages().attempt(Messages.NO_LINE, () -> {
            if (ClassBenchFile.recognizes(line)) {
                boolean routes = host == Format.L3FWD_ACL || !line.startsWith("@");
                ClassBenchFile.add(1, line, routes ? Format.L3FWD_ACL : Format.CLASSBENCH, rules);
            } else if (PrefixListFile.recognizes(line)) {
                PrefixListFile.add(1, line, rules);
            } else if (line.startsWith("-")
                    || (host == Format.NFTABLES && NFT_RULE.matcher(line).matches())) {
                throw new InputException("a single rule is written as in an access list, such as 'deny tcp host"
                        + " 192.0.2.7 any eq 22'; for the syntax of iptables or nftables, edit the file and load it");
            } else if (!AclFile.addRule(line, unmarked, rules)
                    && othersPass
                    && unmarked.size() == 1
                    && Tokens.lower(line).contains("deny")) {
                rules.messages()
                        .warn(
                                Messages.NO_LINE,
                                unmarked.contains(Family.IPV4)
                                        ? "it is for IPv4 alone, as the other rules are, and all of IPv6 is still permitted; insert it again with 'any6' for 'any'"
                                        : "it is for IPv6 alone, as the other rules are, and all of IPv4 is still permitted; insert it again with 'any4' for 'any'");
            }
        });
        return rules.finish(Action.DENY);
    }
}
