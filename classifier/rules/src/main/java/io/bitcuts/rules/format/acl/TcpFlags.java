package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.Protocols;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The conditions of one rule on TCP's flags. */
final class TcpFlags {
    private final Family family;
    private final boolean ios;
    private final Consumer<String> warnings;
    private final List<List<Box>> conditions = new ArrayList<>();
    private final List<Box> bareFlags = new ArrayList<>();
    private int bareWords;

    TcpFlags(Family family, boolean ios, Consumer<String> warnings) {
        this.family = family;
        this.ios = ios;
        this.warnings = warnings;
    }

    static boolean isKeyword(String word) {
        return word.equals("established")
                || word.equals("match-any")
                || word.equals("match-all")
                || Protocols.TCP_FLAGS.find(word) != null;
    }

    /** Takes one condition if the next word starts one. */
    boolean read(Tokens words) {
        if (!isKeyword(words.peek())) {
            return false;
        }
        String word = words.next("a flag");
        switch (word) {
            case "match-any" -> conditions.add(signedFlags(words));
            case "match-all" -> signedFlags(words).forEach(flag -> conditions.add(List.of(flag)));
            case "established" -> addBare(List.of(flag("ack", true), flag("rst", true)));
            default -> addBare(List.of(flag(word, true)));
        }
        return true;
    }

    private void addBare(List<Box> alternatives) {
        bareWords++;
        if (ios) {
            bareFlags.addAll(alternatives);
        } else {
            conditions.add(alternatives);
        }
    }

    private List<Box> signedFlags(Tokens words) {
        List<Box> flags = new ArrayList<>();
        while (words.peek().startsWith("+") || words.peek().startsWith("-")) {
            String word = words.next("a flag");
            flags.add(flag(word.substring(1), word.startsWith("+")));
        }
        if (flags.isEmpty()) {
            throw new InputException("match-any and match-all take flags with a sign, as in +syn -ack");
        }
        return flags;
    }

    private Box flag(String name, boolean set) {
        Integer bit = Protocols.TCP_FLAGS.find(name);
        if (bit == null) {
            throw new InputException("unknown TCP flag " + Tokens.quote(name));
        }
        return Boxes.detail(family, set ? bit : 0, bit);
    }

    /** Lists of alternatives, of which a packet must meet one each. */
    List<List<Box>> conditions() {
        if (bareWords > 1) {
            warnings.accept("platforms differ on a row of TCP flags; here "
                    + (ios ? "any one of them is enough, as on IOS" : "all must be set")
                    + "; match-any or match-all says which you mean");
        }
        List<List<Box>> all = new ArrayList<>(conditions);
        if (!bareFlags.isEmpty()) {
            all.add(bareFlags);
        }
        return all;
    }
}
