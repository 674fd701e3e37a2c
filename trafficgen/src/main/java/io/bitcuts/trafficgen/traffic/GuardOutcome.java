package io.bitcuts.trafficgen.traffic;

import io.bitcuts.rules.guard.AddressSet;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Condition.ConnectionsAbove;
import io.bitcuts.rules.guard.Condition.HasFlag;
import io.bitcuts.rules.guard.Condition.InSet;
import io.bitcuts.rules.guard.Condition.Not;
import io.bitcuts.rules.guard.Condition.Recent;
import io.bitcuts.rules.guard.Condition.SetFlag;
import io.bitcuts.rules.guard.Condition.SetMark;
import io.bitcuts.rules.guard.Condition.UnderRate;
import io.bitcuts.rules.guard.Condition.Untrack;
import io.bitcuts.rules.guard.Condition.Within;
import io.bitcuts.rules.guard.ConnectionState;
import io.bitcuts.rules.guard.Guard;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.syntax.Address;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs one frame's guards without the device's memory or clock. A condition that needs either may hold or fail, and
 * whatever an effect behind it would have set is unknown from then on.
 */
final class GuardOutcome {
    enum Holds {
        YES,
        NO,
        MAYBE
    }

    private static final long UNKNOWN = -1;

    private final RuleSet rules;
    private final Key key;
    private final SentFields sent;
    private final Map<Integer, Holds> flags = new HashMap<>();
    private long state;
    private long mark;

    GuardOutcome(RuleSet rules, Key key, SentFields sent, ConnectionState state) {
        this.rules = rules;
        this.key = key;
        this.sent = sent;
        this.state = state.ordinal();
    }

    Holds run(Guard guard) {
        return all(guard.conditions(), true);
    }

    private Holds all(List<Condition> conditions, boolean surelyReached) {
        Holds all = Holds.YES;
        for (Condition condition : conditions) {
            Holds one = run(condition, surelyReached && all == Holds.YES);
            if (one == Holds.NO) {
                return one;
            }
            all = one == Holds.MAYBE ? one : all;
        }
        return all;
    }

    private Holds run(Condition condition, boolean surelyReached) {
        return switch (condition) {
            case Within within -> within(within);
            case Not(List<Condition> inner) -> {
                Holds holds = all(inner, surelyReached);
                yield holds == Holds.MAYBE ? holds : holds(holds == Holds.NO);
            }
            case InSet(String name, boolean destination) -> inSet(name, destination);
            case HasFlag(int flag) -> flags.getOrDefault(flag, Holds.NO);
            case SetFlag(int flag, boolean on) -> {
                boolean sure = surelyReached || flags.getOrDefault(flag, Holds.NO) == holds(on);
                flags.put(flag, sure ? holds(on) : Holds.MAYBE);
                yield Holds.YES;
            }
            case SetMark(long cleared, long flipped) -> {
                mark = surelyReached && mark != UNKNOWN ? (mark & ~cleared) ^ flipped : UNKNOWN;
                yield Holds.YES;
            }
            case Untrack _ -> {
                state = surelyReached ? ConnectionState.UNTRACKED.ordinal() : UNKNOWN;
                yield Holds.YES;
            }
            case Recent recent when recent.verb() == Recent.Verb.SET -> holds(!recent.negated());
            case Recent _, UnderRate _, ConnectionsAbove _ -> Holds.MAYBE;
        };
    }

    private Holds within(Within within) {
        long value = switch (within.field()) {
            case STATE -> state;
            case MARK -> mark;
            default -> sent.value(within.field(), key).orElse(UNKNOWN);
        };
        long masked = value & within.mask();
        return value == UNKNOWN
                ? Holds.MAYBE
                : holds(within.spans().stream().anyMatch(span -> masked >= span.low() && masked <= span.high()));
    }

    private Holds inSet(String name, boolean destination) {
        Family family = key.family();
        Address address = Address.of(key, destination ? family.destinationField() : family.sourceField());
        AddressSet set = rules.sets().get(name);
        return holds(set != null && set.covers(family, address.high(), address.low()));
    }

    private static Holds holds(boolean holds) {
        return holds ? Holds.YES : Holds.NO;
    }
}
