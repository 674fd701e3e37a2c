package io.bitcuts.tables.live;

import io.bitcuts.rules.guard.AddressSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.guard.Checks;
import io.bitcuts.tables.guard.GuardMemory;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.policy.Fallthrough;
import io.bitcuts.tables.policy.Policy;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Decides packets under one {@link RuleList}: base tables, built for that revision or an earlier one, and overlays for
 * the edits since. It never changes. Its verdicts have slots in place of rule numbers.
 */
public final class LivePolicy implements Policy {
    private static final Space[] SPACES = Space.values();

    private final RuleList rules;
    private final Base base;
    /** Null for a space without guards or edits. */
    private final @Nullable Fallthrough[] overlays;

    private final AddressSet[] sets;

    /** Repeats the base's arrays, which saves each burst a load. */
    private final Table[] tables;

    private final int[][] baseVerdicts;

    private record Base(RuleList rules, CompiledPolicy compiled, Table[] tables, int[][] verdicts) {}

    private LivePolicy(RuleList rules, Base base, @Nullable Fallthrough[] overlays) {
        this.rules = rules;
        this.base = base;
        this.overlays = overlays;
        this.sets = base.compiled().checks().inOrder(rules.sets());
        this.tables = base.tables();
        this.baseVerdicts = base.verdicts();
    }

    /** Builds new base tables, which {@link #closeBase} frees. */
    static LivePolicy build(RuleList rules, Algorithm algorithm, BuildOptions options, GuardMemory memory) {
        CompiledPolicy compiled = CompiledPolicy.compile(rules.toRuleSet(), algorithm, options, memory);
        Table[] tables = Arrays.stream(SPACES).map(compiled::table).toArray(Table[]::new);
        int[][] verdicts =
                Arrays.stream(SPACES).map(space -> verdicts(rules, space)).toArray(int[][]::new);
        @Nullable Fallthrough[] guards = new Fallthrough[SPACES.length];
        Arrays.setAll(guards, space -> {
            Fallthrough byNumber = compiled.fallthrough(SPACES[space]);
            return byNumber == null ? null : byNumber.withVerdicts(verdicts[space]);
        });
        return new LivePolicy(rules, new Base(rules, compiled, tables, verdicts), guards);
    }

    private static int[] verdicts(RuleList rules, Space space) {
        LiveEntry[] entries = rules.entries(space);
        int[] verdicts = new int[entries.length + 1];
        verdicts[0] = Verdict.of(Verdict.NO_RULE, rules.defaultAction());
        for (int match = 0; match < entries.length; match++) {
            verdicts[match + 1] = entries[match].verdict();
        }
        return verdicts;
    }

    /** A policy on the same base tables for a revision that inserts and deletes have led to. */
    LivePolicy edited(RuleList next) {
        @Nullable Fallthrough[] nextOverlays = overlays.clone();
        for (Space space : SPACES) {
            if (next.entries(space) != rules.entries(space)) {
                nextOverlays[space.ordinal()] = overlay(space, next);
            }
        }
        return new LivePolicy(next, base, nextOverlays);
    }

    private Fallthrough overlay(Space space, RuleList next) {
        Checks checks = base.compiled().checks();
        Fallthrough before = overlays[space.ordinal()];
        if (before == null) {
            before = Fallthrough.of(
                    space, base.compiled().rules().entries(space), baseVerdicts[space.ordinal()], checks, false);
        }
        Difference difference = new Difference(base.rules(), next, space);
        return before.edited(difference.deleted(), difference.inserted(), difference.insertedBefore(), checks);
    }

    @Override
    public void decide(Space space, KeyBurst keys, int[] verdicts) {
        tables[space.ordinal()].classify(keys, verdicts);
        int[] ofMatch = baseVerdicts[space.ordinal()];
        Fallthrough overlay = overlays[space.ordinal()];
        if (overlay != null) {
            overlay.resolve(keys, verdicts, sets);
            return;
        }
        for (int index = 0; index < keys.size(); index++) {
            verdicts[index] = ofMatch[verdicts[index] + 1];
        }
    }

    public RuleList rules() {
        return rules;
    }

    /** The edits that the base tables do not have yet. A change of a set needs no new tables. */
    public long pendingEdits() {
        boolean same = Arrays.stream(SPACES)
                .allMatch(space -> rules.entries(space) == base.rules().entries(space));
        return same ? 0 : rules.revision() - base.rules().revision();
    }

    /** Every byte that deciding a packet can read. */
    public long bytes() {
        long bytes = base.compiled().bytes();
        for (Space space : SPACES) {
            bytes += bytes(overlays[space.ordinal()]) - bytes(base.compiled().fallthrough(space));
        }
        return bytes;
    }

    private static long bytes(@Nullable Fallthrough overlay) {
        return overlay == null ? 0 : overlay.bytes();
    }

    @SuppressWarnings("ReferenceEquality") // It is the memory that counts.
    boolean sharesBaseWith(LivePolicy other) {
        return base == other.base;
    }

    void closeBase() {
        base.compiled().close();
    }
}
