package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.acl.ObjectGroup.Kind;
import io.bitcuts.rules.format.acl.ObjectGroup.Style;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The object groups of one device. Groups of different kinds may share a name. */
final class ObjectGroups {
    private record Key(Kind kind, String name) {}

    /** A heading, in which {@code NAME} stands for the group's name. */
    private record Form(List<String> words, Kind kind, Style style) {}

    private static final List<Form> FORMS = Stream.of(
                    forms(Kind.NETWORK, Style.OBJECT, "object network NAME"),
                    forms(Kind.SERVICE, Style.OBJECT, "object service NAME"),
                    forms(
                            Kind.NETWORK,
                            Style.GROUP,
                            "object-group network NAME",
                            "object-group v6-network NAME",
                            "object-group network ipv4 NAME",
                            "object-group network ipv6 NAME",
                            "network object group NAME",
                            "v6-network object group NAME"),
                    forms(
                            Kind.NETWORK,
                            Style.ADDRESS_GROUP,
                            "object-group ip address NAME",
                            "object-group ipv6 address NAME",
                            "ipv4 address object-group NAME",
                            "ipv6 address object-group NAME"),
                    forms(
                            Kind.SERVICE,
                            Style.GROUP,
                            "object-group service NAME",
                            "object-group v6-service NAME",
                            "object-group protocol NAME",
                            "service object group NAME",
                            "v6-service object group NAME"),
                    forms(
                            Kind.PORT,
                            Style.GROUP,
                            "object-group ip port NAME",
                            "object-group port NAME",
                            "object-group service NAME tcp",
                            "object-group service NAME udp",
                            "object-group service NAME tcp-udp",
                            "protocol port object-group NAME"),
                    forms(Kind.ICMP, Style.GROUP, "object-group icmp-type NAME"),
                    forms(
                            Kind.OTHER,
                            Style.GROUP,
                            "object-group user NAME",
                            "object-group security NAME",
                            "object-group fqdn NAME",
                            "object-group geo NAME",
                            "object-group network-service NAME"))
            .flatMap(List::stream)
            .toList();

    private final Map<Key, ObjectGroup> groups = new HashMap<>();

    private static List<Form> forms(Kind kind, Style style, String... headings) {
        return Arrays.stream(headings)
                .map(heading -> new Form(Tokens.split(heading, ""), kind, style))
                .toList();
    }

    private static @Nullable Form formOf(ConfigLine line) {
        for (Form form : FORMS) {
            List<String> words = form.words();
            if (words.size() == line.words().size()
                    && IntStream.range(0, words.size())
                            .allMatch(at -> words.get(at).equals("NAME")
                                    || words.get(at).equals(line.word(at)))) {
                return form;
            }
        }
        return null;
    }

    static boolean isHeading(ConfigLine line) {
        return formOf(line) != null;
    }

    private static Key key(Form form, ConfigLine line) {
        return new Key(form.kind(), line.written().get(form.words().indexOf("NAME")));
    }

    /** The group that a line opens, if it is a heading. What a {@code show} command prints is the whole group. */
    @Nullable
    ObjectGroup open(ConfigLine line) {
        Form form = formOf(line);
        if (form == null) {
            return null;
        }
        Key key = key(form, line);
        if (!line.word(0).startsWith("object")) {
            groups.remove(key);
        }
        return groups.computeIfAbsent(key, _ -> new ObjectGroup(key.name(), line.number(), form.kind(), form.style()));
    }

    /** Says whether the line is a group's heading. */
    boolean remove(ConfigLine heading) {
        Form form = formOf(heading);
        if (form != null) {
            groups.remove(key(form, heading));
        }
        return form != null;
    }

    @Nullable
    ObjectGroup find(Kind kind, String name) {
        return groups.get(new Key(kind, name));
    }

    /** For a name without a keyword before it, which has lost its letter case. */
    @Nullable
    ObjectGroup findBare(Kind kind, String word) {
        List<ObjectGroup> found = groups.values().stream()
                .filter(group -> group.kind == kind && group.name.equalsIgnoreCase(word))
                .toList();
        return found.size() == 1 ? found.getFirst() : null;
    }

    ObjectGroup get(Kind kind, String name) {
        ObjectGroup group = find(kind, name);
        if (group == null) {
            boolean otherKind = Arrays.stream(Kind.values()).anyMatch(each -> find(each, name) != null);
            throw new InputException(
                    "object group " + Tokens.quote(name)
                            + (otherKind
                                    ? " is not a " + Tokens.lower(kind.name()) + " group"
                                    : " is not defined in this file; add its definition, or the output of 'show object-group'"));
        }
        return group;
    }

    /** The groups that a network group names itself. */
    List<ObjectGroup> nestedIn(ObjectGroup group) {
        List<ObjectGroup> nested = new ArrayList<>();
        forEachMember(group, nested::add, (member, _) -> {
            while (member.hasNext()) {
                member.next("a word");
            }
        });
        return nested;
    }

    private void forEachMember(ObjectGroup group, Consumer<ObjectGroup> nested, BiConsumer<Tokens, Boolean> reader) {
        group.forEachMember((member, numbered) -> {
            boolean builtIn = member.peek().equals("object")
                    && group.kind == Kind.SERVICE
                    && find(Kind.SERVICE, member.peek(1)) == null;
            if (!builtIn
                    && (member.accept("group-object") || member.accept("object-group") || member.accept("object"))) {
                nested.accept(get(group.kind, member.next("a name")));
            } else {
                reader.accept(member, numbered);
            }
        });
    }

    /**
     * Visits the members of a group and of those nested in it, each group once.
     *
     * @param readers gives the reader of one group's members, which hears whether a member has a sequence number
     */
    void walk(ObjectGroup top, Function<ObjectGroup, BiConsumer<Tokens, Boolean>> readers) {
        Set<ObjectGroup> seen = new HashSet<>(Set.of(top));
        Deque<ObjectGroup> waiting = new ArrayDeque<>(seen);
        while (!waiting.isEmpty()) {
            ObjectGroup group = waiting.remove();
            forEachMember(
                    group,
                    nested -> {
                        if (seen.add(nested)) {
                            waiting.add(nested);
                        }
                    },
                    readers.apply(group));
        }
    }
}
