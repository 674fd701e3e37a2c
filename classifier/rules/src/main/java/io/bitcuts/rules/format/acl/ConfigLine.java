package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Protocols;
import io.bitcuts.rules.syntax.Services;
import io.bitcuts.rules.syntax.Tokens;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One line of a router's configuration or terminal, without its prompt, and what kind of line it is. */
record ConfigLine(int number, String text, int indent, List<String> words) {
    private static final Pattern PROMPT = Pattern.compile("[\\w.:/@-]{1,80}(?:\\([\\w.:/ -]{1,120}\\))?[#>]");
    private static final Pattern PAGER =
            Pattern.compile("(?i) ?(?:\ufffd\\[7m)?<?-{2,3} ?more ?-{2,3}>?(?:\ufffd\\[\\d*[mk])*");
    private static final Set<String> VERBS = Set.of("permit", "deny", "remark", "evaluate", "dynamic");
    private static final Set<String> KINDS = Set.of("standard", "extended");
    private static final Set<String> ADDRESS_WORDS = Set.of("any", "host");
    private static final Set<String> CONDITIONS = Set.of(
            "any", "eq", "neq", "lt", "gt", "range", "established", "fragments", "log", "match-any", "match-all");
    /** A signed flag, the end of a hyphenated name, or a keyword that starts no command. */
    private static final Pattern TAIL_START = Pattern.compile("[+-][a-z].*|dscp|precedence|tos|reflect|log-input");

    private static final Set<String> PERIODS = Set.of("periodic", "absolute");
    private static final Set<String> GLOBAL_SETTINGS = Set.of("persistent", "match-local-traffic");
    private static final List<String> DECORATIONS =
            List.of("statistics", "counters", "description", "total rules", "configured on", "active on");

    /** The start of a list. */
    record Heading(String name, Family family, boolean ios) {}

    static ConfigLine of(int number, String line) {
        String text = line.contains("--") ? after(PAGER, line) : line;
        int indent = text.length() == line.length()
                ? line.length() - line.stripLeading().length()
                : 0;
        text = text.strip();
        if (text.indexOf('#') > 0 || text.indexOf('>') > 0) {
            text = after(PROMPT, text).strip();
        }
        return new ConfigLine(number, text, indent, Tokens.split(Tokens.lower(Tokens.before(text, "!#")), ""));
    }

    private static String after(Pattern start, String text) {
        Matcher matcher = start.matcher(text);
        return matcher.lookingAt() ? text.substring(matcher.end()) : text;
    }

    String word(int index) {
        return index < words.size() ? words.get(index) : "";
    }

    private String wordAsWritten(int index) {
        return Tokens.split(Tokens.before(text, "!#"), "").get(index);
    }

    /** What follows {@code no}. */
    ConfigLine negated() {
        return of(number, text.substring("no".length()));
    }

    boolean isEntry() {
        int at = word(0).equals("sequence") || word(0).equals("seq") ? 1 : 0;
        return VERBS.contains(word(Numbers.isDecimal(word(at)) ? at + 1 : at));
    }

    /** The list of a line such as {@code access-list 101 permit ...}, if it is one for IP. */
    @Nullable
    Heading numberedList() {
        if (!word(0).equals("access-list") || !word(1).matches("\\d{1,4}")) {
            return null;
        }
        int list = Integer.parseInt(word(1));
        return list < 200 || (list >= 1300 && list < 2700) ? new Heading(word(1), Family.IPV4, true) : null;
    }

    /** As in {@code access-list NAME extended permit ...}, which has subnet masks in place of wildcards. */
    boolean isAsaEntry() {
        return word(0).equals("access-list")
                && !Numbers.isDecimal(word(1))
                && (KINDS.contains(word(2)) || VERBS.contains(word(2)) || word(2).equals("line"));
    }

    /** From {@code ip access-list extended NAME}, {@code Extended IP access list NAME} and their relatives. */
    @Nullable
    Heading heading() {
        boolean kindFirst = KINDS.contains(word(0));
        int at = kindFirst ? 1 : 0;
        Family family = switch (word(at)) {
            case "ip", "ipv4" -> Family.IPV4;
            case "ipv6" -> Family.IPV6;
            default -> null;
        };
        if (family == null) {
            return null;
        }
        if (word(at + 1).equals("access") && word(at + 2).equals("list") && words.size() > at + 3) {
            return new Heading(wordAsWritten(at + 3), family, kindFirst);
        }
        int name = KINDS.contains(word(2)) ? 3 : 2;
        return word(1).equals("access-list") && words.size() == name + 1 && !GLOBAL_SETTINGS.contains(word(name))
                ? new Heading(wordAsWritten(name), family, name == 3)
                : null;
    }

    /** Whether this opens a block whose own {@code permit} lines are about something other than IP packets. */
    boolean opensOtherList() {
        String start = word(0) + " " + word(1) + " " + word(2) + " " + word(3);
        return start.matches("((\\w+ )?(mac|arp)|reflexive ip|role-based ip|ip as-path|as path) access[ -]list.*"
                + "|ip(v6)? (prefix-list|extcommunity-list|community-list|access-list role-based) .*"
                + "|(object-group|role|dynamic-filter|vlan) .*");
    }

    /** A line of a time range's definition. */
    boolean startsPeriod() {
        return PERIODS.contains(word(Numbers.isDecimal(word(0)) ? 1 : 0));
    }

    /** A line inside a list that tests nothing. */
    boolean isDecoration() {
        String start = word(0) + " " + word(1);
        return DECORATIONS.stream().anyMatch(start::startsWith);
    }

    /** Whether this may be a misspelt rule, or the tail of one that a terminal wrapped. */
    boolean resemblesRule() {
        String second = word(1);
        boolean protocol = second.equals("ip") || Protocols.NAMES.find(second) != null;
        boolean standard = word(0).matches("[pd][a-z]{2,6}") && isAddress(second);
        return Numbers.startsWithDigit(word(0))
                || Address.resembles(word(0))
                || CONDITIONS.contains(word(0))
                || (word(0).equals("host") && isAddress(second))
                || (protocol && isAddress(word(2)))
                || standard
                || TAIL_START.matcher(word(0)).matches()
                || (!words.isEmpty() && words.stream().allMatch(ConfigLine::mayEndRule));
    }

    private static boolean mayEndRule(String word) {
        return CONDITIONS.contains(word)
                || TcpFlags.isKeyword(word)
                || Services.PORTS.find(word) != null
                || RouterIcmp.of(Family.IPV4).knows(word)
                || RouterIcmp.of(Family.IPV6).knows(word);
    }

    /** As in {@code acess-list 101 deny ...}, or {@code acc 101 deny ...}, which a router would take. */
    boolean isMisspeltNumberedEntry() {
        return word(0).startsWith("a")
                && !word(0).equals("access-list")
                && Numbers.isDecimal(word(1))
                && (word(2).equals("permit") || word(2).equals("deny"));
    }

    private static boolean isAddress(String word) {
        return ADDRESS_WORDS.contains(word) || Address.resembles(word);
    }
}
