package io.bitcuts.classifier.internal.format.classbench;

import io.bitcuts.classifier.BadInputException;
import io.bitcuts.classifier.internal.format.Format;
import io.bitcuts.classifier.internal.format.RuleCollector;
import io.bitcuts.classifier.internal.format.StoredLines;
import io.bitcuts.classifier.internal.rule.Action;
import io.bitcuts.classifier.internal.rule.RuleSet;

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
                throw new BadInputException("an 'R' line belongs to --format l3fwd-acl, not to ClassBench");
            }
            action = rule.route();
        }
        if (rule.setsFlags()) {
            rules.messages().warnOnce(lineNumber, "the flags column is ignored, here and on later lines");
        }
        rules.addWithFragments(rule.box(), rules.addRule(lineNumber, line), action);
    }
}
