package io.bitcuts.rules.format.classbench;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.text.StoredLines;

/** Reads a ClassBench or l3fwd-acl file. Each rule is exactly one entry in its family's whole-packet space. */
public final class ClassBenchFile {
    private ClassBenchFile() {}

    public static boolean recognizes(String line) {
        return line.startsWith("@") || ClassBenchRule.isRoute(line);
    }

    /** One {@code R} line anywhere changes what every {@code @} line means. */
    public static Format dialect(StoredLines lines) {
        boolean[] routes = {false};
        lines.forEach((_, line) -> {
            routes[0] = ClassBenchRule.isRoute(line);
            return !routes[0];
        });
        return routes[0] ? Format.L3FWD_ACL : Format.CLASSBENCH;
    }

    public static RuleSet read(StoredLines lines, Format dialect, RuleCollector rules) {
        rules.readEachLine(lines, (line, number) -> add(number, line, dialect, rules));
        return rules.finish(Action.DENY);
    }

    public static void add(int lineNumber, String line, Format dialect, RuleCollector rules) {
        ClassBenchRule rule = ClassBenchRule.parse(line);
        Action action = dialect == Format.CLASSBENCH ? Action.PERMIT : Action.DENY;
        if (rule.route() != null) {
            if (dialect == Format.CLASSBENCH) {
                throw new InputException("an 'R' line belongs to --format l3fwd-acl, not to ClassBench");
            }
            action = rule.route();
        }
        if (rule.setsFlags()) {
            rules.messages().warnOnce(lineNumber, "the flags column is ignored, here and on later lines");
        }
        rules.addWithFragments(rule.box(), rules.addRule(lineNumber, line), action);
    }
}
