package io.bitcuts.rules.format.prefixes;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.StoredLines;
import java.util.List;

/** Reads a list of sources to deny. Everything else is permitted. */
public final class PrefixListFile {
    private PrefixListFile() {}

    public static boolean recognizes(String line) {
        return Address.resembles(words(line).peek());
    }

    public static RuleSet read(StoredLines lines, RuleCollector rules) {
        rules.readEachLine(lines, (line, number) -> add(number, line, rules));
        return rules.finish(Action.PERMIT);
    }

    public static void add(int lineNumber, String line, RuleCollector rules) {
        List<Network> networks = networks(words(line));
        int rule = rules.addRule(lineNumber, line);
        for (Network network : networks) {
            rules.addWithFragments(network.asSource(Box.all(network.family())), rule, Action.DENY);
        }
    }

    private static Tokens words(String line) {
        String bare = Tokens.before(line, "#").replace('\u2013', '-').replace("-", " - ");
        int semicolon = bare.indexOf(';');
        // A semicolon starts a comment, unless it parts two addresses, of which none may be lost.
        if (semicolon > 0
                && !Address.resembles(Tokens.of(bare.substring(semicolon + 1)).peek())) {
            bare = bare.substring(0, semicolon);
        }
        return new Tokens(Tokens.split(bare, ",;\""));
    }

    private static List<Network> networks(Tokens words) {
        String first = words.next("an address");
        List<Network> networks = words.accept("-")
                ? Network.range(Address.parse(first), Address.parse(words.next("the range's last address")))
                : List.of(Network.parseSubnet(first));
        if (Address.resembles(words.peek())) {
            throw new InputException("two addresses on one line; write a range as FIRST-LAST, a network as"
                    + " ADDRESS/LENGTH, and anything else on a line of its own");
        }
        if (Numbers.isDecimal(words.peek())) {
            throw new InputException("unexpected " + Tokens.quote(words.peek())
                    + "; write a prefix length after '/', and a comment after '#'");
        }
        words.expectEnd();
        return networks;
    }
}
