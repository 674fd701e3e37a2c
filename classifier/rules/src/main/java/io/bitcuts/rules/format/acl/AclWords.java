package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One line of an access list in lower case, without its list's number, sequence number, counts and comment. */
record AclWords(List<String> words, OptionalLong sequence) {
    private static final long MAX_SEQUENCE = 0xFFFF_FFFFL;
    private static final Pattern COUNTS = Pattern.compile(
            "\\(\\d{1,20} match(?:es)?\\)(?: check=\\d+)?|\\[match[ =][^\\[\\]]*]|\\((?:tag|hash) ?=[^()]*\\)");

    /** The second address would be taken for a wildcard mask or a destination. */
    private static final Pattern ADDRESS_LIST = Pattern.compile(", ?(?:\\d{1,3}\\.\\d|[0-9a-f]{0,4}:)");

    static AclWords of(String line) {
        String text = Tokens.lower(Tokens.before(line, "!#"));
        if (text.indexOf('(') >= 0 || text.indexOf('[') >= 0) {
            text = COUNTS.matcher(String.join(" ", Tokens.split(text, ""))).replaceAll(" ");
        }
        List<String> words = new ArrayList<>(Tokens.split(text, ","));
        if (text.indexOf(',') >= 0
                && !words.contains("remark")
                && ADDRESS_LIST
                        .matcher(String.join(" ", Tokens.split(text, "")))
                        .find()) {
            throw new InputException("a rule takes no list of addresses; write a rule for each");
        }
        if (words.size() >= 2 && words.getFirst().equals("access-list")) {
            words.subList(0, 2).clear();
        }
        if (!words.isEmpty()
                && (words.getFirst().equals("sequence") || words.getFirst().equals("seq"))) {
            words.removeFirst();
        }
        String sequence = null;
        if (!words.isEmpty() && Numbers.isDecimal(words.getFirst())) {
            sequence = words.removeFirst();
        } else if (words.size() > 2 && words.get(words.size() - 2).equals("sequence") && !isRemark(words)) {
            sequence = words.removeLast();
            words.removeLast();
        }
        return new AclWords(
                words,
                sequence == null
                        ? OptionalLong.empty()
                        : OptionalLong.of(Numbers.parse(sequence, MAX_SEQUENCE, "sequence number")));
    }

    private static boolean isRemark(List<String> words) {
        return !words.isEmpty() && words.getFirst().equals("remark");
    }

    boolean isRemark() {
        return isRemark(words);
    }

    /** The IP version that the words themselves show, if any. */
    @Nullable
    Family family() {
        Family shown = null;
        for (String word : words) {
            Family family = familyOf(word);
            if (family != null && shown != null && family != shown) {
                throw new InputException("the rule mixes IPv4 and IPv6");
            }
            shown = family != null ? family : shown;
        }
        return shown;
    }

    private static @Nullable Family familyOf(String word) {
        return switch (word) {
            case "ip", "ipv4", "any4" -> Family.IPV4;
            case "ipv6", "any6", "icmpv6", "icmp6", "nd-na", "nd-ns" -> Family.IPV6;
            default -> !Address.resembles(word) ? null : word.indexOf(':') >= 0 ? Family.IPV6 : Family.IPV4;
        };
    }
}
