package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Numbers;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A line that names an access list.
 *
 * @param family null for an ASA's list, which has both IP versions
 */
record Heading(String name, @Nullable Family family, Dialect dialect, Form form) {
    enum Form {
        /** Its rules follow. */
        BLOCK,
        /** It holds a rule, or something that fails to be one. */
        ONE_LINE,
        /** From a {@code show} command, so the whole list follows. */
        SHOWN
    }

    private static final Set<String> SETTINGS = Set.of(
            "persistent",
            "match-local-traffic",
            "log-update",
            "logging",
            "helper",
            "resequence",
            "role-based",
            "maximum",
            "oor",
            "icmp-off",
            "icmp-on",
            "copy",
            "hardware",
            "compiled",
            "rate-limit",
            "dynamic-extended",
            "alert-interval",
            "deny-flow-max",
            "cached",
            "mode");
    private static final Set<String> ASA_KINDS = Set.of("extended", "standard", "advanced", "line", "rename");

    static @Nullable Heading of(ConfigLine line) {
        if (line.word(0).equals("access-list")) {
            return withoutFamily(line);
        }
        boolean kindFirst = line.word(0).equals("standard") || line.word(0).equals("extended");
        ConfigLine rest = kindFirst ? line.after(1) : line;
        Family family = switch (rest.word(0)) {
            case "ip", "ipv4" -> Family.IPV4;
            case "ipv6" -> Family.IPV6;
            default -> null;
        };
        if (family == null || rest.words().size() < 3) {
            return null;
        }
        if (rest.word(1).equals("access")
                && rest.word(2).equals("list")
                && rest.words().size() > 3) {
            Dialect dialect = kindFirst ? Dialect.IOS : family == Family.IPV4 ? Dialect.MODULAR : Dialect.UNKNOWN;
            return new Heading(rest.written().get(3), family, dialect, Form.SHOWN);
        }
        return rest.word(1).startsWith("access-l") && "access-list".startsWith(rest.word(1))
                ? named(rest, family)
                : null;
    }

    /** From {@code ip access-list [extended] NAME}, after which IOS XR and old ASAs take a rule. */
    private static @Nullable Heading named(ConfigLine line, Family family) {
        String third = line.word(2);
        ConfigLine tail = line.after(3);
        boolean hasKind = !tail.words().isEmpty()
                && !tail.isEntry()
                && ("standard".startsWith(third) || "extended".startsWith(third));
        if (SETTINGS.contains(third) && !tail.isEntry()) {
            return null;
        }
        int name = hasKind ? 3 : 2;
        Dialect dialect = family == Family.IPV6 ? Dialect.UNKNOWN : hasKind ? Dialect.IOS : Dialect.MODULAR;
        return new Heading(
                line.written().get(name),
                family,
                dialect,
                line.words().size() == name + 1 ? Form.BLOCK : Form.ONE_LINE);
    }

    /** From {@code access-list 101 permit ...} and {@code access-list NAME extended permit ...}. */
    private static @Nullable Heading withoutFamily(ConfigLine line) {
        String name = line.words().size() < 2 ? "" : line.written().get(1);
        String kind = line.word(2);
        if (name.length() > 1 && name.endsWith(";")) {
            return new Heading(name.substring(0, name.length() - 1), null, Dialect.ASA, Form.SHOWN);
        }
        if (name.isEmpty() || kind.equals("ethertype") || kind.equals("webtype")) {
            return null;
        }
        if (ASA_KINDS.contains(kind)) {
            return new Heading(name, null, Dialect.ASA, line.words().size() == 3 ? Form.BLOCK : Form.ONE_LINE);
        }
        if (Numbers.isDecimal(name)) {
            return isOfAnotherProtocol(name) && line.words().stream().noneMatch(Heading::showsIp)
                    ? null
                    : new Heading(name, Family.IPV4, Dialect.IOS, kind.isEmpty() ? Form.BLOCK : Form.ONE_LINE);
        }
        boolean setting = SETTINGS.contains(line.word(1)) && !line.after(2).isEntry();
        return setting || kind.isEmpty() ? null : new Heading(name, null, Dialect.ASA, Form.ONE_LINE);
    }

    /** IOS keeps these numbers for MAC addresses, IPX and the like. */
    private static boolean isOfAnotherProtocol(String number) {
        int list = number.length() > 4 ? Integer.MAX_VALUE : Integer.parseInt(number);
        return list >= 200 && (list < 1300 || list >= 2700);
    }

    private static boolean showsIp(String word) {
        return word.matches("ip|tcp|udp|icmp|(\\d{1,3}\\.){3}\\d{1,3}");
    }
}
