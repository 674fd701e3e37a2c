package io.bitcuts.tables.guard;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.guard.AddressSet;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Condition.ConnectionsAbove;
import io.bitcuts.rules.guard.Condition.HasFlag;
import io.bitcuts.rules.guard.Condition.InSet;
import io.bitcuts.rules.guard.Condition.Not;
import io.bitcuts.rules.guard.Condition.Recent;
import io.bitcuts.rules.guard.Condition.SetFlag;
import io.bitcuts.rules.guard.Condition.SetMark;
import io.bitcuts.rules.guard.Condition.Span;
import io.bitcuts.rules.guard.Condition.UnderRate;
import io.bitcuts.rules.guard.Condition.Untrack;
import io.bitcuts.rules.guard.Condition.Within;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.guard.Grouping;
import io.bitcuts.rules.guard.Guard;
import io.bitcuts.rules.header.Words;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.syntax.Tokens;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the guards of one rule set ready to run. */
public final class Checks {
    /** Limits by address and recent lists take a megabyte or more each. */
    public static final int MAX_TABLES = 1000;

    private static final int USUAL_RECENT_DEPTH = 32;
    /** The same in every process, since the connections that it names outlive a take-over. */
    private static final KeyedHash CONNECTION_GROUPS = new KeyedHash(0x9E37_79B9_7F4A_7C15L, 0xC2B2_AE3D_27D4_EB4FL);

    private final GuardMemory memory;
    private final List<String> setNames;
    private final Set<String> deepLists;

    public Checks(RuleSet rules, GuardMemory memory) {
        this.memory = memory;
        setNames = rules.sets().keySet().stream().sorted().toList();
        deepLists = rules.conditions()
                .flatMap(each -> each instanceof Recent recent && recent.hits() > USUAL_RECENT_DEPTH
                        ? Stream.of(recent.name())
                        : Stream.empty())
                .collect(Collectors.toSet());
        if (rules.conditions().flatMap(Checks::tableOf).distinct().count() > MAX_TABLES) {
            throw new InputException(rules.name() + ": over " + MAX_TABLES + " limits by address and recent lists");
        }
    }

    private static Stream<Object> tableOf(Condition condition) {
        return switch (condition) {
            case Recent recent -> Stream.of(recent.name());
            case UnderRate rate when !rate.grouping().equals(Grouping.TOGETHER) -> Stream.of(rate);
            default -> Stream.empty();
        };
    }

    /** The sets as {@link GuardedPacket#beginBurst} takes them. */
    public AddressSet[] inOrder(Map<String, AddressSet> sets) {
        return setNames.stream().map(sets::get).toArray(AddressSet[]::new);
    }

    /** Null for an entry without a guard. Neighbours that are to run their guard once get the same object. */
    public @Nullable Check[] of(List<Entry> entries) {
        @Nullable Check[] checks = new Check[entries.size()];
        for (int at = 0; at < checks.length; at++) {
            Guard guard = entries.get(at).guard();
            if (guard != null) {
                Entry before = entries.get(Math.max(0, at - 1));
                boolean again = at > 0 && before.rule() == entries.get(at).rule() && guard.equals(before.guard());
                checks[at] = again ? checks[at - 1] : all(guard.conditions());
            }
        }
        return checks;
    }

    private Check all(List<Condition> conditions) {
        Check[] steps = conditions.stream().map(this::of).toArray(Check[]::new);
        // Each guard is an object of its own, and rules may share a limit's.
        return steps.length == 1 && (steps[0] instanceof FieldCheck || steps[0] instanceof SetCheck)
                ? steps[0]
                : new AllChecks(steps);
    }

    private Check of(Condition condition) {
        return switch (condition) {
            case Within within -> new FieldCheck(within);
            case Not(List<Condition> conditions) -> {
                Check inner = all(conditions);
                yield packet -> !inner.holds(packet);
            }
            case InSet(String name, boolean destination) -> {
                int set = Collections.binarySearch(setNames, name);
                if (set < 0) {
                    throw new InputException("there is no set " + Tokens.quote(name));
                }
                yield new SetCheck(set, destination);
            }
            case SetMark(long cleared, long flipped) -> packet -> packet.setMark(cleared, flipped);
            case SetFlag(int flag, boolean on) -> packet -> packet.setFlag(flag, on);
            case HasFlag(int flag) -> packet -> packet.hasFlag(flag);
            case Untrack _ -> GuardedPacket::untrack;
            case UnderRate rate -> memory.buckets(rate);
            case Recent test -> {
                RecentList list = memory.list(
                        test.name(), deepLists.contains(test.name()) ? Recent.MAX_HITS : USUAL_RECENT_DEPTH);
                yield packet -> list.holds(test, packet);
            }
            case ConnectionsAbove(String name, long count, Grouping grouping) -> {
                long ofRule = name.chars().asLongStream().reduce(0, Words::mix);
                yield packet ->
                        packet.connections(CONNECTION_GROUPS.mix(ofRule, packet.group(grouping, CONNECTION_GROUPS)))
                                > count;
            }
        };
    }

    private record AllChecks(Check[] steps) implements Check {
        @Override
        public boolean holds(GuardedPacket packet) {
            for (Check step : steps) {
                if (!step.holds(packet)) {
                    return false;
                }
            }
            return true;
        }

        @Override
        public void fetch(GuardedPacket packet) {
            for (Check step : steps) {
                step.fetch(packet);
            }
        }
    }

    private record SetCheck(int set, boolean destination) implements Check {
        @Override
        public boolean holds(GuardedPacket packet) {
            return packet.isIn(set, destination);
        }

        @Override
        public void fetch(GuardedPacket packet) {
            packet.fetchMembers(set, destination);
        }
    }

    private static final class FieldCheck implements Check {
        private final Field field;
        private final long mask;
        private final long[] ends;

        FieldCheck(Within within) {
            field = within.field();
            mask = within.mask();
            ends = within.spans().stream()
                    .flatMapToLong((Span span) -> LongStream.of(span.low(), span.high()))
                    .toArray();
        }

        @Override
        public boolean holds(GuardedPacket packet) {
            long value = packet.get(field) & mask;
            long outside = -1;
            for (int at = 0; at < ends.length; at += 2) {
                outside &= value - ends[at] | ends[at + 1] - value;
            }
            return outside >= 0;
        }
    }
}
