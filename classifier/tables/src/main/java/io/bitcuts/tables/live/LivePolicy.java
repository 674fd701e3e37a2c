package io.bitcuts.tables.live;

import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.policy.CompiledPolicy;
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
    private final @Nullable Overlay[] overlays;

    /** Repeats the base's arrays, which saves each burst a load. */
    private final Table[] tables;

    private final int[][] baseVerdicts;

    private record Base(RuleList rules, CompiledPolicy compiled, Table[] tables, int[][] verdicts) {}

    private LivePolicy(RuleList rules, Base base, @Nullable Overlay[] overlays) {
        this.rules = rules;
        this.base = base;
        this.overlays = overlays;
        this.tables = base.tables();
        this.baseVerdicts = base.verdicts();
    }

    /** Builds new base tables, which {@link #closeBase} frees. */
    static LivePolicy build(RuleList rules, Algorithm algorithm, BuildOptions options) {
        CompiledPolicy compiled = CompiledPolicy.compile(rules.toRuleSet(), algorithm, options);
        Table[] tables = Arrays.stream(SPACES).map(compiled::table).toArray(Table[]::new);
        int[][] verdicts =
                Arrays.stream(SPACES).map(space -> verdicts(rules, space)).toArray(int[][]::new);
        return new LivePolicy(rules, new Base(rules, compiled, tables, verdicts), new Overlay[SPACES.length]);
    }

    private static int[] verdicts(RuleList rules, Space space) {
        LiveEntry[] pieces = rules.pieces(space);
        int[] verdicts = new int[pieces.length + 1];
        verdicts[0] = Verdict.of(Verdict.NO_RULE, rules.defaultAction());
        for (int match = 0; match < pieces.length; match++) {
            verdicts[match + 1] = pieces[match].verdict();
        }
        return verdicts;
    }

    /** A policy on the same base tables for a revision that inserts and deletes have led to. */
    LivePolicy edited(RuleList next) {
        @Nullable Overlay[] nextOverlays = overlays.clone();
        for (Space space : SPACES) {
            if (next.pieces(space) != rules.pieces(space)) {
                nextOverlays[space.ordinal()] = new Overlay(space, base.rules(), next, overlays[space.ordinal()]);
            }
        }
        return new LivePolicy(next, base, nextOverlays);
    }

    @Override
    public void decide(Space space, KeyBurst keys, int[] verdicts) {
        tables[space.ordinal()].classify(keys, verdicts);
        int[] ofMatch = baseVerdicts[space.ordinal()];
        Overlay overlay = overlays[space.ordinal()];
        if (overlay != null) {
            overlay.resolve(keys, verdicts, ofMatch);
            return;
        }
        for (int index = 0; index < keys.size(); index++) {
            verdicts[index] = ofMatch[verdicts[index] + 1];
        }
    }

    public RuleList rules() {
        return rules;
    }

    /** The edits that the base tables do not have yet. */
    public long pendingEdits() {
        return rules.revision() - base.rules().revision();
    }

    /** Every byte that deciding a packet can read. */
    public long bytes() {
        long bytes = base.compiled().bytes();
        for (Overlay overlay : overlays) {
            bytes += overlay == null ? 0 : overlay.bytes();
        }
        return bytes;
    }

    @SuppressWarnings("ReferenceEquality") // It is the memory that counts.
    boolean sharesBaseWith(LivePolicy other) {
        return base == other.base;
    }

    void closeBase() {
        base.compiled().close();
    }
}
