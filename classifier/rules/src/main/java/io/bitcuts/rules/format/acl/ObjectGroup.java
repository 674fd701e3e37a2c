package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Protocols;
import io.bitcuts.rules.syntax.Tokens;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** An object group, or an ASA's single object. */
final class ObjectGroup extends Block {
    enum Kind {
        NETWORK,
        /** Protocols, perhaps with ports or ICMP types. */
        SERVICE,
        PORT,
        ICMP,
        /** Users, security tags and the like, which no packet shows. */
        OTHER
    }

    /** How the heading says that the lines are to be read. */
    enum Style {
        GROUP,
        /** Headed {@code object-group ip address}: NX-OS writes wildcard masks there, and a Catalyst subnet masks. */
        ADDRESS_GROUP,
        /** It holds one value, which a later one replaces. */
        OBJECT
    }

    private static final Set<String> MEMBER_PREFIXES = Set.of(
            "network-object", "service-object", "port-object", "protocol-object", "icmp-object", "service", "subnet");

    final Kind kind;
    final Style style;

    ObjectGroup(String name, int line, Kind kind, Style style) {
        super(name, line);
        this.kind = kind;
        this.style = style;
    }

    /** Whether a word may follow {@code object-group} in a heading. */
    static boolean isKind(String word) {
        return word.matches(
                "(v6-)?(network|service)|ip|ipv6|port|protocol|icmp-type|user|security|fqdn|geo|network-service");
    }

    /** For lines that have lost their indentation. */
    static boolean resemblesMember(ConfigLine line) {
        String first = line.word(0);
        return (MEMBER_PREFIXES.contains(first)
                        && (!first.equals("service") || Protocols.NAMES.find(line.word(1)) != null))
                || Keywords.among(first, "group-object tcp-udp tcp udp fqdn")
                || (first.equals("nat") && !line.words().contains("source"))
                || (first.equals("ip") && line.words().size() == 1);
    }

    /** Gives each member's words, once {@code no} has been replayed, without its number and a word such as {@code port-object}. */
    void forEachMember(BiConsumer<Tokens, Boolean> reader) {
        Map<Integer, List<String>> members = new LinkedHashMap<>();
        read("object group", line -> {
            List<String> words = AclWords.normal(line.written());
            if (line.word(0).equals("no") && !line.word(1).equals("nat")) {
                List<String> removed = words.subList(1, words.size());
                if (!members.values()
                        .removeIf(each -> each.equals(removed)
                                || (isNumbered(each)
                                        && (each.subList(0, 1).equals(removed)
                                                || each.subList(1, each.size()).equals(removed))))) {
                    throw new InputException("this removes nothing that the file has put in the group");
                }
            } else if (!words.isEmpty() && !Keywords.among(line.word(0), "no nat")) {
                if (style == Style.OBJECT) {
                    members.clear();
                }
                members.put(line.number(), words);
            }
        });
        read("object group", line -> {
            List<String> words = members.get(line.number());
            if (words != null) {
                boolean skip = isNumbered(words) || MEMBER_PREFIXES.contains(words.getFirst());
                Tokens member = new Tokens(words.subList(skip ? 1 : 0, words.size()));
                reader.accept(member, isNumbered(words));
                member.expectEnd();
            }
        });
    }

    private boolean isNumbered(List<String> words) {
        return kind != Kind.SERVICE && words.size() > 1 && Numbers.isDecimal(words.getFirst());
    }
}
