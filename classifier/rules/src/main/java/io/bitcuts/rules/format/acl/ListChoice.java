package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Limits;
import io.bitcuts.rules.text.Messages;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Applies {@code --acl}. An IPv4 and an IPv6 list of one name go together. */
final class ListChoice {
    private ListChoice() {}

    static List<AccessList> choose(List<AccessList> lists, @Nullable String names, Messages messages) {
        if (names == null) {
            if (lists.stream().map(AccessList::name).distinct().count() > 1) {
                throw messages.fatal("holds several access lists; choose with --acl from " + names(lists));
            }
            return lists;
        }
        List<AccessList> chosen = new ArrayList<>();
        Tokens.split(names, ",").forEach(name -> chosen.addAll(named(lists, name, messages)));
        if (chosen.isEmpty()
                || chosen.stream().map(AccessList::family).distinct().count() < chosen.size()) {
            throw messages.fatal("--acl takes one IPv4 list, one IPv6 list, or one of each, from " + names(lists));
        }
        chosen.sort(Comparator.comparingInt(AccessList::line));
        return chosen;
    }

    private static List<AccessList> named(List<AccessList> lists, String name, Messages messages) {
        List<AccessList> exact =
                lists.stream().filter(list -> list.name().equals(name)).toList();
        List<AccessList> found = !exact.isEmpty()
                ? exact
                : lists.stream()
                        .filter(list -> list.name().equalsIgnoreCase(name))
                        .toList();
        if (found.isEmpty()) {
            throw messages.fatal("has no access list " + Tokens.quote(name)
                    + (lists.getFirst().family() == null ? "; its rules have no heading" : "; it has " + names(lists)));
        }
        return found;
    }

    private static String names(List<AccessList> lists) {
        List<String> names = lists.stream().map(AccessList::name).distinct().toList();
        return names.stream().limit(Limits.MAX_MESSAGES).collect(Collectors.joining(", "))
                + (names.size() > Limits.MAX_MESSAGES ? " and " + (names.size() - Limits.MAX_MESSAGES) + " more" : "");
    }
}
