package io.bitcuts.classifier.internal.format;

import io.bitcuts.classifier.BadInputException;
import io.bitcuts.classifier.internal.format.acl.AclFile;
import io.bitcuts.classifier.internal.format.classbench.ClassBenchFile;
import io.bitcuts.classifier.internal.format.iptables.IptablesFile;
import io.bitcuts.classifier.internal.format.listing.ListingFile;
import io.bitcuts.classifier.internal.format.prefixes.PrefixListFile;
import io.bitcuts.classifier.internal.key.Family;
import io.bitcuts.classifier.internal.rule.Action;
import io.bitcuts.classifier.internal.rule.RuleSet;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads rules in any format. Bad input gives one exception, with a line of its message for each error. */
public final class RuleFiles {
    private RuleFiles() {}

    /** Reads the file once, so it may be a pipe. */
    public static RuleSet read(Path file, ReadOptions options) {
        return read(TextLines.open(file), options, null);
    }

    /** Reads and closes a stream of a file's bytes. */
    public static RuleSet read(String name, InputStream bytes, ReadOptions options) {
        return read(TextLines.of(name, bytes, Limits.MAX_UNPACKED_BYTES), options, null);
    }

    public static RuleSet parse(String name, String text, ReadOptions options) {
        return read(TextLines.of(name, text), options, null);
    }

    /** Reads and closes some text, and tells {@code flow}, if given, how packets move through its chains. */
    public static RuleSet read(TextLines text, ReadOptions options, @Nullable Flow flow) {
        try (text;
                StoredLines lines = new StoredLines()) {
            lines.addAll(text);
            // A listing names itself, and loads whatever the options say about the file that it came from.
            if (ListingFile.recognizes(lines)) {
                return ListingFile.read(text.name(), lines);
            }
            Format format = options.format() != null ? options.format() : Recognizer.formatOf(text.name(), lines);
            RuleCollector cautious = new RuleCollector(text.name(), format, true);
            RuleSet rules = read(lines, format, options, cautious, null);
            boolean again = cautious.droppedEntries() || (flow != null && format.hasChains());
            return again ? read(lines, format, options, new RuleCollector(text.name(), format), flow) : rules;
        }
    }

    private static RuleSet read(
            StoredLines lines, Format format, ReadOptions options, RuleCollector rules, @Nullable Flow flow) {
        if (options.acl() != null && format != Format.ACL) {
            rules.messages().warn(Messages.NO_LINE, "--acl has no effect on the format " + format);
        }
        if (options.chain() != null && !format.hasChains()) {
            rules.messages().warn(Messages.NO_LINE, "--chain has no effect on the format " + format);
        }
        return switch (format) {
            case CLASSBENCH, L3FWD_ACL -> ClassBenchFile.read(lines, format, rules);
            case ACL -> AclFile.read(lines, options.acl(), rules);
            case IPTABLES, IP6TABLES -> IptablesFile.read(lines, options, rules, flow);
            case PREFIX_LIST -> PrefixListFile.read(lines, rules);
        };
    }

    /** Reads one rule, which is for IPv4 unless it shows otherwise. */
    public static RuleSet parseRule(String name, String text, Format host) {
        return parseRule(name, text, host, Set.of(Family.IPV4));
    }

    /** Reads one rule for a set. Unless it shows its IP version, it is for those that the set has rules for. */
    public static RuleSet parseRule(String name, String text, Format host, Predicate<Family> hasRules) {
        Set<Family> used = Arrays.stream(Family.values()).filter(hasRules).collect(Collectors.toSet());
        return parseRule(name, text, host, used.isEmpty() ? Set.of(Family.IPV4) : used);
    }

    /**
     * Reads one rule that is to join a set: an access list's entry, a ClassBench or l3fwd-acl line, or a source to
     * block. The result has that rule alone, and no implied entries.
     *
     * @param host the set's format; under l3fwd-acl a line with {@code @} denies
     * @param unmarked the IP versions of a rule that shows none, such as {@code deny tcp any any}
     */
    private static RuleSet parseRule(String name, String text, Format host, Set<Family> unmarked) {
        if (text.strip().lines().count() != 1 || text.length() > Limits.MAX_LINE_CHARACTERS) {
            throw new BadInputException(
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
            } else {
                AclFile.addRule(line, unmarked, rules);
            }
        });
        return rules.finish(Action.DENY);
    }
}
