package io.bitcuts.tables.live;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.guard.AddressSet;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Members to add to a named set, or to delete from it. */
public record SetEdit(boolean adding, String name, List<Network> members) {
    private static final int MOST_WARNINGS = 10;

    /** Reads addresses, prefixes and ranges, with white space or commas between them. */
    public static SetEdit parse(boolean adding, String name, String text) {
        List<Network> members = new ArrayList<>();
        for (String word : Tokens.split(text, ",")) {
            int dash = word.indexOf('-');
            members.addAll(
                    dash < 0
                            ? List.of(Network.parseSubnet(word))
                            : Network.range(
                                    Address.parse(word.substring(0, dash)), Address.parse(word.substring(dash + 1))));
        }
        if (members.isEmpty()) {
            throw new InputException("name at least one address or prefix");
        }
        return new SetEdit(adding, name, members);
    }

    /** The members as {@link #parse} reads them. */
    public String membersText() {
        return members.stream().map(SetEdit::text).collect(Collectors.joining(" "));
    }

    private static String text(Network member) {
        return member.value() + "/" + member.mask().bitCount();
    }

    /**
     * The next revision of each list that has the set. Lists that share the set go on sharing it. A member that is
     * there already, or is not there to delete, gets a warning, so that a ban tool may repeat itself.
     */
    public Directions<RuleList> applyTo(Directions<RuleList> lists, Consumer<String> warnings) {
        IdentityHashMap<AddressSet, AddressSet> changed = new IdentityHashMap<>();
        Directions<RuleList> next = lists.map(list -> {
            AddressSet set = list.sets().get(name);
            return set == null
                    ? list
                    : list.withSet(
                            name, changed.computeIfAbsent(set, _ -> adding ? set.with(members) : set.without(members)));
        });
        if (changed.isEmpty()) {
            String known = lists.distinct().stream()
                    .flatMap(list -> list.sets().keySet().stream())
                    .distinct()
                    .sorted()
                    .collect(Collectors.joining(", "));
            throw new InputException("the running rules test no set of addresses named " + Tokens.quote(name)
                    + (known.isEmpty() ? "" : "; they have " + known));
        }
        members.stream()
                .filter(member -> changed.keySet().stream().allMatch(set -> set.hasMember(member) == adding))
                .limit(MOST_WARNINGS)
                .forEach(member ->
                        warnings.accept(text(member) + (adding ? " is already in " : " is no member of ") + name));
        return next;
    }
}
