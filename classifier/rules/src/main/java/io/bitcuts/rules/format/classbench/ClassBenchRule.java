package io.bitcuts.rules.format.classbench;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.PortRange;
import io.bitcuts.rules.syntax.Tokens;
import org.jspecify.annotations.Nullable;

/**
 * One line: {@code @source destination low : high low : high protocol/mask [flags/mask]}, or the same after {@code R}
 * with a port's number at the end.
 *
 * @param route the action of an {@code R} line
 * @param setsFlags whether the flags column, which is ignored, holds a condition
 */
public record ClassBenchRule(Box box, @Nullable Action route, boolean setsFlags) {
    private static final int MAX_PROTOCOL = 255;
    private static final int MAX_FLAGS = 0xFFFF;

    static boolean isRoute(String line) {
        return line.regionMatches(true, 0, "R", 0, 1)
                && Address.resembles(Tokens.of(line.substring(1)).peek());
    }

    public static ClassBenchRule parse(String line) {
        boolean isRoute = isRoute(line);
        if (!isRoute && !line.startsWith("@")) {
            throw new InputException("a rule starts with '@', not " + Tokens.quote(line));
        }
        Tokens words = Tokens.of(Tokens.before(line, "#").substring(1));
        Network source = network(words.next("the source prefix"));
        Network destination = network(words.next("the destination prefix"));
        Family family = source.family();
        Box box = destination.asDestination(source.asSource(Box.all(family)));
        box = withPorts(box, family.sourcePortField(), words);
        box = withPorts(box, family.destinationPortField(), words);
        int[] protocol = masked(words.next("the protocol"), MAX_PROTOCOL, "protocol");
        box = box.withBits(family.protocolField(), protocol[0], protocol[1]);

        boolean setsFlags = words.peek().contains("/") && masked(words.next("flags"), MAX_FLAGS, "flags")[1] != 0;
        Action route = isRoute
                ? Action.forward(
                        Numbers.parseInt(words.next("the output port"), Action.MAX_FORWARD_PORT, "output port"))
                : null;
        words.expectEnd();
        return new ClassBenchRule(box, route, setsFlags);
    }

    private static Network network(String word) {
        Network network = Network.parse(word);
        if (word.indexOf('/') < 0) {
            throw new InputException(Tokens.quote(word) + " lacks a prefix length");
        }
        return network;
    }

    /** The colon may or may not have spaces around it. */
    private static Box withPorts(Box box, int field, Tokens words) {
        String low = words.next("a port range");
        String high;
        int colon = low.indexOf(':');
        if (colon >= 0) {
            high = low.substring(colon + 1);
            low = low.substring(0, colon);
        } else if (words.peek().startsWith(":")) {
            high = words.next("':'").substring(1);
        } else {
            throw new InputException("expected a port range, as in '0 : 65535', at " + Tokens.quote(low));
        }
        PortRange range = new PortRange(
                Numbers.parseInt(low, PortRange.MAX_PORT, "port"),
                Numbers.parseInt(high.isEmpty() ? words.next("the highest port") : high, PortRange.MAX_PORT, "port"));
        return box.withRange(field, range.low(), range.high());
    }

    private static int[] masked(String word, int max, String what) {
        int slash = word.indexOf('/');
        if (slash < 0) {
            throw new InputException(what + " " + Tokens.quote(word) + " lacks a mask, as in 0x06/0xFF");
        }
        return new int[] {
            Numbers.parseInt(word.substring(0, slash), max, what),
            Numbers.parseInt(word.substring(slash + 1), max, "mask")
        };
    }
}
