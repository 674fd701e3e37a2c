package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One line of an access list without its heading, sequence number, counts and comment. The words are in lower case,
 * except for the names of definitions.
 *
 * @param sequence on an ASA, the place that {@code line} gives
 * @param asaKind an ASA's word for the kind of list; {@code extended} where it leaves that out, and empty on other routers
 * @param shown whether it ends in the hash by which an ASA shows a rule
 */
record AclWords(List<String> words, OptionalLong sequence, String asaKind, boolean shown) {
    /** Stands for the name that an ASA shows after an address that it has looked up. */
    static final String RESOLVED = "(resolved)";

    private static final long MAX_SEQUENCE = 0xFFFF_FFFFL;
    private static final Pattern COUNTS = Pattern.compile(
            "(?i)\\( ?\\d[\\d,]{0,26} (?:[a-z]{2,8} )?(?:match(?:es|\\(es\\))?|hits?|packets?|pkts?)(?:,? \\d{1,20} bytes)? ?\\)(?: check=\\d+)?"
                    + "|\\[(?:match[ =]|\\d{1,20} (?:match|hit|packet))[^\\[\\]]*]|\\((?:tag|hash|hitcnt|last hit) ?=[^()]*\\)|\\((?:in)?active\\)|\\(next-hop:[^()]*\\)");
    /** The second address would be taken for a wildcard mask or a destination. */
    private static final Pattern ADDRESS_LIST = Pattern.compile("(?i), ?(?:\\d{1,3}\\.\\d|[0-9a-f]{0,4}:)");

    static AclWords of(String line) {
        return of(ConfigLine.of(Messages.NO_LINE, withoutCounts(line)));
    }

    /** Takes a line that has lost its counts. */
    static AclWords of(ConfigLine stated) {
        Heading heading = stated.word(0).startsWith("access-") || stated.word(1).startsWith("access-")
                ? Heading.of(stated)
                : null;
        int start = heading == null
                ? 0
                : stated.written().subList(1, stated.written().size()).indexOf(heading.name()) + 2;
        ConfigLine rest = stated.after(start);
        boolean asa = heading != null && heading.dialect() == Dialect.ASA;
        boolean hasLine = heading != null && rest.word(0).equals("line");
        if ((hasLine || Keywords.among(rest.word(0), "seq sequence"))
                && rest.words().size() > 1) {
            rest = rest.after(1);
        }
        String sequence = Numbers.isDecimal(rest.word(0)) ? rest.word(0) : null;
        rest = rest.after(sequence == null ? 0 : 1);
        String kind = asa ? "extended" : "";
        if (asa && Keywords.among(rest.word(0), "extended standard")) {
            kind = rest.word(0);
            rest = rest.after(1);
        }
        if (rest.word(0).equals("remark")) {
            return new AclWords(rest.words(), sequence(sequence), kind, false);
        }
        if (stated.text().indexOf(',') >= 0
                && ADDRESS_LIST.matcher(String.join(" ", rest.written())).find()) {
            throw new InputException("a rule takes no list of addresses; write a rule for each");
        }
        List<String> words = normal(rest.written());
        boolean shown = hasLine && words.size() > 1 && words.getLast().matches("0x[0-9a-f]{1,8}");
        if (shown) {
            words.removeLast();
        } else if (sequence == null
                && words.size() > 2
                && words.get(words.size() - 2).equals("sequence")) {
            sequence = words.removeLast();
            words.removeLast();
        }
        return new AclWords(words, sequence(sequence), kind, shown);
    }

    private static OptionalLong sequence(@Nullable String word) {
        return word == null
                ? OptionalLong.empty()
                : OptionalLong.of(Numbers.parse(word, MAX_SEQUENCE, "sequence number"));
    }

    static String withoutCounts(String line) {
        boolean plain = line.indexOf('(') < 0 && line.indexOf('[') < 0;
        return plain
                ? line
                : COUNTS.matcher(String.join(" ", Tokens.split(line, ""))).replaceAll(" ");
    }

    /** The words of a rule or of a group's member. Only a name may hold the marks of a comment. */
    static List<String> normal(List<String> written) {
        List<String> words = new ArrayList<>();
        boolean isName = false;
        boolean commas = written.stream().anyMatch(word -> word.indexOf(',') >= 0);
        for (String word : commas ? Tokens.split(String.join(" ", written), ",") : written) {
            String bare = isName ? word : Tokens.lower(Tokens.before(word, "!#"));
            if (!bare.isEmpty()) {
                words.add(bare.startsWith("(") && bare.matches("\\([\\w-]+\\.[\\w.-]+\\)") ? RESOLVED : bare);
            }
            if (bare.length() < word.length()) {
                break;
            }
            isName = !isName && Keywords.takesName(bare);
        }
        return words;
    }

    boolean isInactive() {
        return words.size() > 2
                && words.getLast().equals("inactive")
                && !Keywords.takesName(words.get(words.size() - 2));
    }

    /** What an ASA tells its rules apart by: neither by their logging nor by whether they are active. */
    List<String> identity() {
        int range = words.indexOf("time-range");
        return Stream.concat(
                        words.stream().takeWhile(word -> !Keywords.among(word, "log time-range inactive")),
                        words.stream().skip(range < 0 ? words.size() : range).limit(2))
                .toList();
    }

    boolean isRemark() {
        return !words.isEmpty() && words.getFirst().equals("remark");
    }

    /** The IP version that the words themselves show, if any. To an ASA, a protocol shows none. */
    @Nullable
    Family family(Dialect dialect) {
        Family shownFamily = null;
        int at = 0;
        while (at < words.size()) {
            String word = words.get(at);
            Family family = dialect == Dialect.ASA && Keywords.among(word, "ip icmp6") ? null : familyOf(word);
            if (family != null && shownFamily != null && family != shownFamily) {
                throw new InputException("the rule mixes IPv4 and IPv6");
            }
            shownFamily = family != null ? family : shownFamily;
            at += Keywords.takesName(word) ? 2 : 1;
        }
        return shownFamily;
    }

    private static @Nullable Family familyOf(String word) {
        return switch (word) {
            case "ip", "ipv4", "any4" -> Family.IPV4;
            case "ipv6", "any6", "icmpv6", "icmp6", "nd-na", "nd-ns" -> Family.IPV6;
            default -> !Address.resembles(word) ? null : word.indexOf(':') >= 0 ? Family.IPV6 : Family.IPV4;
        };
    }
}
