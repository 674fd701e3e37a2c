package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.HostFacts;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.format.chains.RuleDraft;
import io.bitcuts.rules.format.chains.Variable;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Tokens;
import java.util.Set;

/** The statements that decide nothing. */
final class Effects {
    private static final long ALL = Literals.MAX_32_BITS;
    private static final Set<String> UNSEEN =
            Set.of("meta nftrace", "meta priority", "meta secmark", "ct secmark", "ct event", "ct label", "vlan pcp");

    private Effects() {}

    /** Takes the next statement if it only counts, logs or remarks. */
    static boolean skipReport(Cursor words) {
        if (words.accept("comment")) {
            words.value();
        } else if (words.accept("counter")) {
            while (words.accept("packets", "bytes", "name")) {
                words.value();
            }
        } else if (words.accept("log")) {
            boolean more;
            do {
                more = skipLogOption(words);
            } while (more);
        } else {
            return false;
        }
        return true;
    }

    private static boolean skipLogOption(Cursor words) {
        if (words.accept("flags")) {
            words.accept("tcp", "ip");
            Element.terms(words, true);
            return true;
        }
        boolean found = words.accept("prefix", "level", "group", "snaplen", "queue-threshold");
        if (found) {
            words.value();
        }
        return found;
    }

    /** Reads what follows {@code FIELD set}. */
    static void assign(RuleDraft rule, Selector field, Cursor words) {
        String name = field.name();
        if (name.equals("meta mark")) {
            Cursor trial = words.fork();
            if (setMark(rule, trial)) {
                words.skip(trial.position() - words.position());
                return;
            }
        }
        skipExpression(words);
        field.implied().accept(rule);
        if (name.equals("ct mark") || name.equals("meta mark")) {
            rule.changes(name.equals("ct mark") ? Variable.CONNECTION_MARK : Variable.MARK);
            return;
        }
        if (!name.equals("meta nftrace")) {
            rule.warn("setting " + Tokens.quote(name) + " decides nothing, and its effect is not reproduced");
        }
        if (name.endsWith(" ttl") || name.endsWith(" hoplimit")) {
            rule.changes(Variable.TTL);
        } else if (name.endsWith(" dscp") || name.endsWith(" ecn")) {
            rule.changes(Variable.TOS);
        } else if (!UNSEEN.contains(name) && !name.equals("ct helper") && !name.startsWith("tcp option")) {
            rule.changes(Variable.ANYTHING);
        }
    }

    /** Operands of one or two words, with operators between, and perhaps a map. What follows may be a condition. */
    private static void skipExpression(Cursor words) {
        do {
            if (!words.accept("meta", "ct", "rt", "ip", "ip6", "tcp", "udp", "th")
                    && Set.of("numgen", "jhash", "symhash", "fib", "(").contains(words.peek())) {
                throw new InputException("a value by " + Tokens.quote(words.peek()) + " is not read");
            }
            words.value();
        } while ((isOperator(words.peek()) || words.peek().equals(",")) && words.accept(words.peek()));
        words.skip(words.accept("map") ? 1 : 0);
    }

    private static boolean isOperator(String word) {
        return binding(word) > 0 || Set.of(".", "<<", ">>").contains(word);
    }

    private static int binding(String operator) {
        return switch (operator) {
            case "&", "and" -> 3;
            case "^", "xor" -> 2;
            case "|", "or" -> 1;
            default -> 0;
        };
    }

    /** False unless the new mark is a constant, or the old one under constants from left to right. */
    private static boolean setMark(RuleDraft rule, Cursor words) {
        boolean restores = words.accept("ct");
        words.accept("meta");
        boolean fromMark = words.accept("mark");
        if (!fromMark && (restores || !Numbers.startsWithDigit(words.peek()))) {
            return false;
        }
        long kept = fromMark && !restores ? ALL : 0;
        long flipped = fromMark ? 0 : words.number(ALL, "mark");
        for (int last = Integer.MAX_VALUE; binding(words.peek()) > 0; ) {
            int binding = binding(words.keyword("an operator"));
            if (binding > last || !Numbers.startsWithDigit(words.peek())) {
                return false;
            }
            long operand = words.number(ALL, "mark");
            kept &= binding == 3 ? operand : binding == 1 ? ~operand : ALL;
            flipped = binding == 3 ? flipped & operand : binding == 1 ? flipped | operand : flipped ^ operand;
            last = binding;
        }
        if (Set.of("map", ".", "<<", ">>", "lshift", "rshift").contains(words.peek())) {
            return false;
        }
        if (restores) {
            HostFacts.connectionMark(rule);
            HostFacts.requireConnection(rule);
        }
        rule.perform(new Condition.SetMark(~kept & ALL, flipped));
        return true;
    }
}
