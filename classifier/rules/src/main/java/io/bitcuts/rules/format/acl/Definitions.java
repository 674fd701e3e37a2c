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
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A device's network groups and time ranges, each read once, when a rule first names it. */
final class Definitions {
    static final String NAMES_ARE_FIXED =
            "host names stand for the addresses that the ASA had found for them, and are not looked up again";

    private final Router router;
    private final RuleCollector rules;
    private final @Nullable String assumedState;
    private final Map<ObjectGroup, AddressReader.End> addresses = new HashMap<>();
    private final Map<String, List<Condition>> times = new HashMap<>();

    Definitions(Router router, RuleCollector rules, @Nullable String assumedState) {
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
     * A single object, and a group with a mask that is no prefix, are written out.
     */
    private AddressReader.End read(ObjectGroup top, Scope scope) {
        Map<ObjectGroup, List<Network>> members = new LinkedHashMap<>();
        router.groups.walk(top, group -> {
            List<Network> own = new ArrayList<>();
            members.put(group, own);
            return (member, numbered) -> own.addAll(new AddressReader(member, scope).readMember(group.style, numbered));
        });
        List<Network> all =
                members.values().stream().flatMap(List::stream).distinct().toList();
        scope.warnIfEmpty(all, top);
        if (top.style == ObjectGroup.Style.OBJECT
                || !all.stream().allMatch(network -> network.mask().isPrefixMask())) {
            return new AddressReader.End(all, List.of());
        }
        List<String> names = new ArrayList<>();
        members.forEach((group, own) -> {
            if (group.style != ObjectGroup.Style.OBJECT) {
                names.add(group.name);
                rules.addSet(group.name, () -> withObjects(group, own, members));
            }
        });
        return new AddressReader.End(List.of(Network.any(Family.IPV4), Network.any(Family.IPV6)), names);
    }

    /** The single objects that a group names are members of its own set. */
    private List<Network> withObjects(ObjectGroup group, List<Network> own, Map<ObjectGroup, List<Network>> members) {
        List<Network> all = new ArrayList<>(own);
        for (ObjectGroup nested : router.groups.nestedIn(group)) {
            if (nested.style == ObjectGroup.Style.OBJECT) {
                all.addAll(members.getOrDefault(nested, List.of()));
            }
        }
        return all;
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
