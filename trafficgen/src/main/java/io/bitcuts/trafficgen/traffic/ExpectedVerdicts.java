package io.bitcuts.trafficgen.traffic;

import io.bitcuts.rules.guard.ConnectionState;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.leaves.BatchScan;
import io.bitcuts.tables.table.Table;
import io.bitcuts.trafficgen.traffic.GuardOutcome.Holds;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * What a right filter does with the generator's frames: the linear scan, with each guard run on the fields that are sent.
 *
 * @param stateful whether the device lets replies pass and denies invalid packets, whatever the rules say
 */
public record ExpectedVerdicts(RuleSet rules, boolean stateful) {
    /** In place of a {@link Verdict}: a limit, a connection's state or the time may decide either way. */
    public static final int UNKNOWABLE = -1;

    private static final int NONE = -2;

    public static boolean passes(int verdict) {
        return verdict != UNKNOWABLE && Verdict.actionCode(verdict) != Action.DENY_CODE;
    }

    public boolean tracks() {
        return stateful || rules.tracksConnections();
    }

    /** Whether a frame's key alone does not settle its verdict. */
    boolean conditional() {
        return stateful
                || rules.entries().values().stream().flatMap(List::stream).anyMatch(entry -> entry.guard() != null);
    }

    /** The verdict of each frame, given the states that it may have. */
    public int[] of(List<Key> keys, IntFunction<SentFields> fields, Function<Key, Set<ConnectionState>> states) {
        if (!conditional()) {
            return BatchScan.verdicts(rules, keys);
        }
        int[] verdicts = new int[keys.size()];
        for (Family family : Family.values()) {
            Scan scan = new Scan(rules, family, keys);
            for (int index = 0; index < verdicts.length; index++) {
                Key key = keys.get(index);
                if (key.family() == family) {
                    int verdict = NONE;
                    for (ConnectionState state : states.apply(key)) {
                        verdict = either(
                                verdict,
                                byState(state).orElse(scan.verdict(index, key, fields.apply(index), state, rules)));
                    }
                    verdicts[index] = verdict;
                }
            }
        }
        return verdicts;
    }

    private OptionalInt byState(ConnectionState state) {
        if (!stateful || state == ConnectionState.NEW || state == ConnectionState.UNTRACKED) {
            return OptionalInt.empty();
        }
        return OptionalInt.of(
                Verdict.of(Verdict.NO_RULE, state == ConnectionState.INVALID ? Action.DENY : Action.PERMIT));
    }

    /** Of two verdicts that are both possible and agree on the frame's fate, the later stands for both. */
    private static int either(int one, int other) {
        return one == NONE || (one != UNKNOWABLE && passes(one) == passes(other)) ? other : UNKNOWABLE;
    }

    /** The first entry without a guard that a key matches is found for all keys at once. It bounds the scan of the rest. */
    private static final class Scan {
        private final List<Entry> entries;
        private final int[] plain;
        private final int[] guarded;
        private final int[] firstPlain;

        Scan(RuleSet rules, Family family, List<Key> keys) {
            List<Entry> all = rules.entries(Space.whole(family));
            entries = all;
            plain = IntStream.range(0, all.size())
                    .filter(at -> all.get(at).guard() == null)
                    .toArray();
            guarded = IntStream.range(0, all.size())
                    .filter(at -> all.get(at).guard() != null)
                    .toArray();
            firstPlain = BatchScan.firstMatches(
                    family,
                    Arrays.stream(plain).mapToObj(at -> all.get(at).box()).toList(),
                    keys);
        }

        int verdict(int index, Key key, SentFields fields, ConnectionState state, RuleSet rules) {
            int end = firstPlain[index] == Table.NO_MATCH ? entries.size() : plain[firstPlain[index]];
            GuardOutcome guards = new GuardOutcome(rules, key, fields, state);
            int possible = NONE;
            Entry ran = null;
            for (int next = 0; next < guarded.length && guarded[next] < end; next++) {
                Entry entry = entries.get(guarded[next]);
                if (!entry.box().matches(key) || (ran != null && oneGuard(ran, entry))) {
                    continue;
                }
                ran = entry;
                Holds holds = guards.run(Objects.requireNonNull(entry.guard()));
                possible = holds == Holds.NO ? possible : either(possible, entry.verdict());
                if (holds == Holds.YES) {
                    return possible;
                }
            }
            return either(
                    possible,
                    end < entries.size()
                            ? entries.get(end).verdict()
                            : Verdict.of(Verdict.NO_RULE, rules.defaultAction()));
        }

        private static boolean oneGuard(Entry one, Entry other) {
            return one.rule() == other.rule() && Objects.equals(one.guard(), other.guard());
        }
    }
}
