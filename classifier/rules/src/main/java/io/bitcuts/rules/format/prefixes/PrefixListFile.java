package io.bitcuts.rules.format.prefixes;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.StoredLines;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads a list of sources to deny. Everything else is permitted. */
public final class PrefixListFile {
    private static final Pattern COUNT = Pattern.compile("\\d+(\\.\\d+)?([eE]\\+?\\d+)?");
    /** Unlike a time of day, which has two colons. */
    private static final Pattern ADDRESS =
            Pattern.compile("\\d+\\.\\d+\\.\\d+\\.\\S*|[\\p{XDigit}:]*::\\S*|(\\p{XDigit}+:){7}\\S*");

    private static final Pattern EXEMPTION =
            Pattern.compile("(?i)allow|permit|accept|pass|white|trust|exempt|nomatch|/");

    private PrefixListFile() {}

    public static boolean recognizes(String line) {
        Tokens words = words(line);
        return Address.resembles(
                words.peek(Numbers.isDecimal(words.peek()) && words.peek(2).isEmpty() ? 1 : 0));
    }

    public static RuleSet read(StoredLines lines, RuleCollector rules) {
        BooleanSupplier counted = new CountColumn(lines)::holdsCounts;
        rules.readEachLine(lines, (line, number) -> {
            // A spreadsheet saves an empty row as its separators.
            Tokens words = words(line);
            if (words.hasNext()) {
                add(number, line, words, counted, rules);
            }
        });
        return rules.finish(Action.PERMIT);
    }

    /** Adds a line on its own, where nothing tells a count from a prefix length. */
    public static void add(int lineNumber, String line, RuleCollector rules) {
        add(lineNumber, line, words(line), () -> false, rules);
    }

    private static void add(int lineNumber, String line, Tokens words, BooleanSupplier counted, RuleCollector rules) {
        List<Network> networks =
                networks(words, counted, warning -> rules.messages().warn(lineNumber, warning));
        if (words.hasNext()) {
            skipColumns(words, line);
            rules.messages().warnOnce(lineNumber, "the columns after the address are ignored, here and in later lines");
        }
        int rule = rules.addRule(lineNumber, line);
        networks.forEach(network -> rules.denySource(network, rule));
    }

    static Tokens words(String line) {
        String bare = Tokens.before(line, "#").replace('\u2013', '-').replace("-", " - ");
        int semicolon = bare.indexOf(';');
        // A semicolon starts a comment, unless it parts two addresses, of which none may be lost.
        if (semicolon > 0
                && !Address.resembles(Tokens.of(bare.substring(semicolon + 1)).peek())) {
            bare = bare.substring(0, semicolon);
        }
        return new Tokens(Tokens.split(bare, ",;\"|"));
    }

    private static List<Network> networks(Tokens words, BooleanSupplier counted, Consumer<String> warnings) {
        // The output of uniq -c has its count first.
        if (Numbers.isDecimal(words.peek()) && Address.resembles(words.peek(1))) {
            words.next("a count");
        }
        String first = words.next("an address");
        if (words.accept("-")) {
            return withoutCounts(
                    words, Network.range(Address.parse(first), Address.parse(words.next("the range's last address"))));
        }
        if (isRangeWithLength(first, words)) {
            words.next("the last address");
            return withoutCounts(words, List.of(Network.parse(first + "/" + words.peek())));
        }
        Network network = Network.parseSubnet(first);
        if (first.indexOf('/') >= 0) {
            network.doubtAbout(first).ifPresent(warnings);
        } else if (Numbers.isDecimal(words.peek()) && !counted.getAsBoolean()) {
            throw new InputException(Tokens.quote(words.peek()) + " may be a count or a prefix length;"
                    + " write a prefix length after '/', and a comment after '#'");
        }
        return withoutCounts(words, List.of(network));
    }

    /** As DShield writes a network: its first address, its last, its prefix length, and then notes. */
    private static boolean isRangeWithLength(String first, Tokens words) {
        if (!Address.resembles(words.peek()) || !Numbers.isDecimal(words.peek(1)) || first.indexOf('/') >= 0) {
            return false;
        }
        Network network = Network.parse(first + "/" + words.peek(1));
        return network.value().equals(Address.parse(first)) && network.last().equals(Address.parse(words.peek()));
    }

    private static List<Network> withoutCounts(Tokens words, List<Network> networks) {
        while (words.hasNext() && COUNT.matcher(words.peek()).matches()) {
            words.next("a count");
        }
        return networks;
    }

    /** Text is a note only in a column of its own, and only if it neither adds an address nor exempts this one. */
    private static void skipColumns(Tokens words, String line) {
        boolean columns = line.chars().anyMatch(next -> next == ',' || next == '\t' || next == '|' || next == ';');
        while (words.hasNext()) {
            if (ADDRESS.matcher(words.peek()).matches()) {
                throw new InputException("two addresses on one line; write a range as FIRST-LAST, a network as"
                        + " ADDRESS/LENGTH, and anything else on a line of its own");
            }
            if (!columns || EXEMPTION.matcher(words.peek()).lookingAt()) {
                words.expectEnd();
            }
            words.next("a note");
        }
    }
}
