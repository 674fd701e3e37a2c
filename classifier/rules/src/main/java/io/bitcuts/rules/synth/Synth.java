package io.bitcuts.rules.synth;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.format.classbench.ClassBenchFile;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.text.Limits;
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
            throw new InputException("the number of rules must be from 1 to " + Limits.MAX_RULES + ", not " + count);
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
