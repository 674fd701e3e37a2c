package io.bitcuts.tables.policy;

import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.bitcuts.BitCutsBuilder;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.CannotBuildException;
import io.bitcuts.tables.table.Table;
import io.bitcuts.tables.table.TableBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;

/** Builds a rule set's table for each {@link Space}, and shares the memory limit out between them. */
final class SpaceTables {
    /** Later fragments are rare, so their tables lean towards being small. */
    private static final double FRAGMENT_SPFAC = 1.5;
    /** An entry for whole packets gets this many times as much of the spare memory as one for fragments. */
    private static final int WHOLE_PACKET_WEIGHT = 3;

    private SpaceTables() {}

    /** The tables, in the order of the spaces. {@code otherBytes} of the limit are taken already. */
    static Table[] build(RuleSet rules, Algorithm algorithm, BuildOptions options, long otherBytes) {
        List<Table> tables = new ArrayList<>();
        try {
            if (options.memoryLimitBytes().isPresent()) {
                buildWithin(options.memoryLimitBytes().getAsLong(), otherBytes, rules, algorithm, options, tables);
            } else {
                Arrays.stream(Space.values()).forEach(space -> tables.add(build(rules, space, algorithm, options)));
            }
        } catch (RuntimeException | OutOfMemoryError failure) {
            tables.forEach(Table::close);
            throw failure;
        }
        return tables.toArray(Table[]::new);
    }

    /** Each table gets its least size and a share of the rest. What one leaves unused goes to those after it. */
    private static void buildWithin(
            long limitBytes,
            long otherBytes,
            RuleSet rules,
            Algorithm algorithm,
            BuildOptions options,
            List<Table> tables) {
        long[] leastBytes = Arrays.stream(Space.values())
                .mapToLong(space -> BitCutsBuilder.leastBytes(space.family(), rules.boxes(space)))
                .toArray();
        long neededBytes = Arrays.stream(leastBytes).sum() + otherBytes;
        if (neededBytes > limitBytes) {
            throw new CannotBuildException(rules.name() + ": the memory limit of " + limitBytes
                    + " bytes is too low: the least possible size is " + neededBytes + " bytes");
        }
        long spareBytes = limitBytes - neededBytes;
        long weightLeft = Arrays.stream(Space.values())
                .mapToLong(space -> weight(rules, space))
                .sum();
        for (Space space : Space.values()) {
            long shareBytes = (long) ((double) weight(rules, space) / Math.max(1, weightLeft) * spareBytes);
            OptionalLong limit = OptionalLong.of(leastBytes[space.ordinal()] + Math.min(shareBytes, spareBytes));
            tables.add(build(rules, space, algorithm, options.withMemoryLimit(limit)));
            spareBytes -= tables.getLast().bytes() - leastBytes[space.ordinal()];
            weightLeft -= weight(rules, space);
        }
    }

    private static long weight(RuleSet rules, Space space) {
        return (long) rules.entries(space).size() * (space.isLaterFragment() ? 1 : WHOLE_PACKET_WEIGHT);
    }

    /** The papers know no fragments, so the default algorithm takes those, and any space without rules. */
    private static Table build(RuleSet rules, Space space, Algorithm algorithm, BuildOptions options) {
        if (algorithm.equals(Algorithm.LINEAR)
                || (!space.isLaterFragment() && !rules.entries(space).isEmpty())) {
            return algorithm.builder().build(space.family(), rules.boxes(space), options);
        }
        BuildOptions lean = options.withCuts(OptionalInt.empty(), OptionalDouble.of(FRAGMENT_SPFAC));
        TableBuilder usual =
                algorithm.name().equals(Algorithm.BITCUTS.name()) ? algorithm.builder() : new BitCutsBuilder();
        return usual.build(space.family(), rules.boxes(space), lean);
    }
}
