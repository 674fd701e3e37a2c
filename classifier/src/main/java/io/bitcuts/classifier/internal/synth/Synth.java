package io.bitcuts.classifier.internal.synth;

import io.bitcuts.classifier.BadInputException;
import io.bitcuts.classifier.internal.format.Format;
import io.bitcuts.classifier.internal.format.Limits;
import io.bitcuts.classifier.internal.format.RuleCollector;
import io.bitcuts.classifier.internal.format.classbench.ClassBenchFile;
import io.bitcuts.classifier.internal.key.Family;
import io.bitcuts.classifier.internal.rule.Action;
import io.bitcuts.classifier.internal.rule.RuleSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes ClassBench rule sets. The same arguments always give the same rules, and none of them matches everything. */
public final class Synth {
    /** What the rules resemble. */
    public enum Kind {
        /** A router's access list: hosts and subnets, mostly TCP to one port. */
        ACL,
        /** A firewall: many wildcard addresses, and conditions on both ports. */
        FW,
        /** An IP chain: networks of middle size, often for any protocol. */
        IPC;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private Synth() {}

    /** One line for each rule. */
    public static Stream<String> lines(Kind kind, Family family, int count, long seed) {
        if (count < 1 || count > Limits.MAX_RULES) {
            throw new BadInputException("the number of rules must be from 1 to " + Limits.MAX_RULES + ", not " + count);
        }
        List<SyntheticRule> rules = new RuleDrawer(kind, family, count, seed).draw();
        return rules.stream().map(SyntheticRule::line);
    }

    public static String text(Kind kind, Family family, int count, long seed) {
        return lines(kind, family, count, seed).collect(Collectors.joining("\n", "", "\n"));
    }

    public static RuleSet rules(Kind kind, Family family, int count, long seed) {
        RuleCollector rules = new RuleCollector("synth-" + kind + "-" + count, Format.CLASSBENCH);
        int[] lineNumber = {0};
        lines(kind, family, count, seed)
                .forEachOrdered(line -> ClassBenchFile.add(++lineNumber[0], line, Format.CLASSBENCH, rules));
        return rules.finish(Action.DENY);
    }
}
