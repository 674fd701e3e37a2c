package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Limits;
import io.bitcuts.rules.text.Messages;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Applies {@code --acl}. An IPv4 and an IPv6 list of one name go together. */
final class ListChoice {
    private ListChoice() {}

    static List<AccessList> choose(ConfigScanner.Found found, @Nullable String names, Messages messages) {
        List<AccessList> lists = found.lists();
        List<AccessList> chosen = new ArrayList<>();
        if (names == null) {
            if (names(lists).size() > 1) {
                throw messages.fatal("holds several access lists; choose with --acl from " + listed(lists));
            }
            chosen.addAll(withoutRivals(lists, messages));
        } else {
            List<String> each = names(lists).contains(names) ? List.of(names) : Tokens.split(names, ",");
            each.forEach(name -> chosen.addAll(withoutRivals(named(lists, name, messages), messages)));
        }
        if (chosen.isEmpty() || chosen.size() > 2 || (chosen.size() == 2 && !isOneOfEach(chosen))) {
            throw messages.fatal("--acl takes one IPv4 list, one IPv6 list, or one of each, from " + listed(lists));
        }
        for (Block.Fault stray : found.strays().faults) {
            boolean reported = chosen.stream().anyMatch(list -> list.faults.contains(stray));
            if (!reported && names == null) {
                messages.error(stray.line(), stray.cause());
            } else if (!reported) {
                messages.warnOnce(stray.line(), "passed over: it stands outside any access list");
            }
        }
        chosen.sort(Comparator.comparingInt(list -> list.line));
        return chosen;
    }

    private static boolean isOneOfEach(List<AccessList> two) {
        return (two.getFirst().family() == Family.IPV6) != (two.getLast().family() == Family.IPV6);
    }

    private static List<AccessList> withoutRivals(List<AccessList> lists, Messages messages) {
        Map<Boolean, AccessList> byVersion = new TreeMap<>();
        for (AccessList list : lists) {
            AccessList first = byVersion.putIfAbsent(list.family() == Family.IPV6, list);
            if (first != null && !agree(first, list)) {
                throw messages.fatal(
                        list.line,
                        "access list " + Tokens.quote(list.name) + " is also at line " + first.line
                                + ", from another device or time; keep one of the two");
            }
        }
        return List.copyOf(byVersion.values());
    }

    /** Rules that read alike may still differ by the definitions that they name. */
    private static boolean agree(AccessList one, AccessList other) {
        List<List<String>> words = words(one);
        return other.faults.isEmpty()
                && one.dialect() == other.dialect()
                && words.equals(words(other))
                && (one.router == other.router
                        || words.stream().flatMap(List::stream).noneMatch(Keywords::takesName));
    }

    private static List<List<String>> words(AccessList list) {
        return list.lines.stream()
                .map(rule -> ConfigLine.of(rule.line(), AclWords.withoutCounts(rule.text()))
                        .words())
                .toList();
    }

    private static List<AccessList> named(List<AccessList> lists, String name, Messages messages) {
        List<AccessList> found =
                lists.stream().filter(list -> list.name.equals(name)).toList();
        if (found.isEmpty()) {
            found = lists.stream()
                    .filter(list -> list.name.equalsIgnoreCase(name))
                    .toList();
        }
        if (names(found).size() != 1) {
            throw messages.fatal("has no access list " + Tokens.quote(name)
                    + (lists.getFirst().hasHeading() ? "; it has " + listed(lists) : "; its rules have no heading"));
        }
        return found;
    }

    static List<String> names(List<AccessList> lists) {
        return lists.stream().map(list -> list.name).distinct().toList();
    }

    private static String listed(List<AccessList> lists) {
        List<String> names = names(lists);
        return names.stream().limit(Limits.MAX_MESSAGES).collect(Collectors.joining(", "))
                + (names.size() > Limits.MAX_MESSAGES ? " and " + (names.size() - Limits.MAX_MESSAGES) + " more" : "");
    }
}
