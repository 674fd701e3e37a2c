package io.bitcuts.tables.policy;

import io.bitcuts.rules.guard.AddressSet;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.guard.Checks;
import io.bitcuts.tables.guard.GuardMemory;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A rule set with a table for each {@link Space}. */
public final class CompiledPolicy implements Policy, AutoCloseable {
    private final RuleSet rules;
    private final Table[] tables;
    /** For each space, the verdict of match m at m + 1, after that of no match. */
    private final int[][] verdictOfMatch;

    /** Null for a space without guards. */
    private final @Nullable Fallthrough[] fallthroughs;

    private final Checks checks;
    private final AddressSet[] sets;

    private CompiledPolicy(RuleSet rules, Algorithm algorithm, BuildOptions options, GuardMemory memory) {
        this.rules = rules;
        verdictOfMatch = Arrays.stream(Space.values())
                .map(space -> verdicts(rules, space))
                .toArray(int[][]::new);
        checks = new Checks(rules, memory);
        sets = checks.inOrder(rules.sets());
        fallthroughs = new Fallthrough[Space.values().length];
        for (Space space : Space.values()) {
            if (rules.entries(space).stream().anyMatch(entry -> entry.guard() != null)) {
                fallthroughs[space.ordinal()] = Fallthrough.of(
                        space,
                        rules.entries(space),
                        verdictOfMatch[space.ordinal()],
                        checks,
                        algorithm.equals(Algorithm.LINEAR));
            }
        }
        tables = SpaceTables.build(rules, algorithm, options, guardBytes() + verdictBytes(rules));
    }

    /** Its rate limits and recent lists start afresh. */
    public static CompiledPolicy compile(RuleSet rules, Algorithm algorithm, BuildOptions options) {
        return compile(rules, algorithm, options, new GuardMemory());
    }

    public static CompiledPolicy compile(RuleSet rules, Algorithm algorithm, BuildOptions options, GuardMemory memory) {
        return new CompiledPolicy(rules, algorithm, options, memory);
    }

    /** The linear scan, against which other policies are checked. */
    public static CompiledPolicy reference(RuleSet rules) {
        return compile(rules, Algorithm.LINEAR, BuildOptions.DEFAULTS);
    }

    private static int[] verdicts(RuleSet rules, Space space) {
        List<Entry> entries = rules.entries(space);
        int[] verdicts = new int[entries.size() + 1];
        verdicts[0] = Verdict.of(Verdict.NO_RULE, rules.defaultAction());
        for (int match = 0; match < entries.size(); match++) {
            verdicts[match + 1] = entries.get(match).verdict();
        }
        return verdicts;
    }

    @Override
    public void decide(Space space, KeyBurst keys, int[] verdicts) {
        tables[space.ordinal()].classify(keys, verdicts);
        int[] ofMatch = verdictOfMatch[space.ordinal()];
        Fallthrough fallthrough = fallthroughs[space.ordinal()];
        if (fallthrough != null) {
            fallthrough.resolve(keys, verdicts, sets);
            return;
        }
        for (int index = 0; index < keys.size(); index++) {
            verdicts[index] = ofMatch[verdicts[index] + 1];
        }
    }

    public RuleSet rules() {
        return rules;
    }

    /** The table whose matches are positions in {@code rules().entries(space)}. */
    public Table table(Space space) {
        return tables[space.ordinal()];
    }

    /** Every byte that deciding a packet can read. */
    public long bytes() {
        return Arrays.stream(tables).mapToLong(Table::bytes).sum() + verdictBytes(rules) + guardBytes();
    }

    /** Null if the space has no guards. */
    public @Nullable Fallthrough fallthrough(Space space) {
        return fallthroughs[space.ordinal()];
    }

    public Checks checks() {
        return checks;
    }

    private long guardBytes() {
        return Arrays.stream(fallthroughs)
                        .mapToLong(each -> each == null ? 0 : each.bytes())
                        .sum()
                + Arrays.stream(sets).mapToLong(AddressSet::bytes).sum();
    }

    private static long verdictBytes(RuleSet rules) {
        return Arrays.stream(Space.values())
                .mapToLong(space -> (rules.entries(space).size() + 1L) * Integer.BYTES)
                .sum();
    }

    @Override
    public void close() {
        Arrays.stream(tables).forEach(Table::close);
    }
}
