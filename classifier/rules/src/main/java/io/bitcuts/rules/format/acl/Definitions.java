package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.ConnectionState;
import io.bitcuts.rules.guard.Guard;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A device's network groups and time ranges, each read once, when a rule first names it. */
final class Definitions {
    static final String NAMES_ARE_FIXED =
            "host names stand for the addresses that the ASA had found for them, and are not looked up again";

    private static final int MANY_RULES = 32;
    private static final int SMALL_GROUP = 16;

    private final boolean manyRulesNameGroups;
    private final Map<ObjectGroup, Boolean> small = new HashMap<>();
    private final Router router;
    private final RuleCollector rules;
    private final @Nullable String assumedState;
    private final Map<ObjectGroup, AddressReader.End> addresses = new HashMap<>();
    private final Map<String, List<Condition>> times = new HashMap<>();

    Definitions(Router router, long rulesWithGroups, RuleCollector rules, @Nullable String assumedState) {
        this.manyRulesNameGroups = rulesWithGroups > MANY_RULES;
        this.assumedState = assumedState;
        this.router = router;
        this.rules = rules;
    }

    Router router() {
        return router;
    }

    AddressReader.End addresses(ObjectGroup group, Scope scope) {
        return addresses.computeIfAbsent(group, _ -> read(group, scope));
    }

    /**
     * A group becomes a set, as does each group nested in it, so that a change to one reaches every rule that names it.
     * One that {@link #isFixed} is written out, into the rule or into the set of the group around it.
     */
    private AddressReader.End read(ObjectGroup top, Scope scope) {
        Map<ObjectGroup, List<Network>> members = members(top, scope);
        List<Network> all =
                members.values().stream().flatMap(List::stream).distinct().toList();
        scope.warnIfEmpty(all, top);
        List<ObjectGroup> live = members.keySet().stream()
                .filter(group -> !isFixed(group, scope))
                .toList();
        if (live.isEmpty()) {
            return new AddressReader.End(all, List.of());
        }
        if (!all.stream().allMatch(network -> network.mask().isPrefixMask())) {
            if (live.size() > 1) {
                scope.warn(
                        "object group " + Tokens.quote(top.name) + " has a mask that is no prefix, so 'ctl set' on the"
                                + " groups nested in it does not reach the rules that name it");
            }
            return new AddressReader.End(all, List.of());
        }
        for (ObjectGroup group : live) {
            rules.addSet(
                    group.name,
                    () -> Stream.concat(
                                    Objects.requireNonNull(members.get(group)).stream(),
                                    router.groups.nestedIn(group).stream()
                                            .filter(nested -> !live.contains(nested))
                                            .flatMap(nested -> members(nested, scope).values().stream()
                                                    .flatMap(List::stream)))
                            .toList());
        }
        return new AddressReader.End(
                List.of(Network.any(Family.IPV4), Network.any(Family.IPV6)),
                live.stream().map(group -> group.name).toList());
    }

    /** The group and those within it, each with its own members. */
    private Map<ObjectGroup, List<Network>> members(ObjectGroup top, Scope scope) {
        Map<ObjectGroup, List<Network>> members = new LinkedHashMap<>();
        router.groups.walk(top, group -> {
            List<Network> own = new ArrayList<>();
            members.put(group, own);
            return (member, numbered) -> own.addAll(new AddressReader(member, scope).readMember(group.style, numbered));
        });
        return members;
    }

    /** The table cannot tell apart rules that differ only in their sets, so a packet would try hundreds of them in turn. */
    private boolean isFixed(ObjectGroup group, Scope scope) {
        return group.style == ObjectGroup.Style.OBJECT
                || (manyRulesNameGroups
                        && small.computeIfAbsent(
                                group,
                                _ -> members(group, scope).values().stream()
                                                .mapToInt(List::size)
                                                .sum()
                                        <= SMALL_GROUP));
    }

    /** What Arista's {@code tracked} asks: that the packet belongs to a connection. */
    List<Condition> tracked() {
        if (assumedState == null) {
            return List.of(Condition.inState(Set.of(ConnectionState.ESTABLISHED, ConnectionState.RELATED)));
        }
        boolean holds = Tokens.split(Tokens.lower(assumedState), ",").stream()
                .anyMatch(state -> Keywords.among(state, "established related"));
        return holds ? List.of() : List.of(Guard.NEVER);
    }

    List<Condition> timeRange(String name) {
        Block range = router.timeRanges.get(name);
        if (range == null) {
            throw new InputException("time range " + Tokens.quote(name)
                    + " is not defined in this file; add its definition, or the output of 'show time-range'");
        }
        return times.computeIfAbsent(name, _ -> TimeRange.read(range, RouterClock.read(router.clock)));
    }
}
