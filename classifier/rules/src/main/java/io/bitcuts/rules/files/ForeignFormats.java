package io.bitcuts.rules.files;

import io.bitcuts.rules.syntax.Tokens;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Names the formats that are not read, so that a refusal can say what the file is. */
final class ForeignFormats {
    private record Sign(String format, Pattern line) {
        Sign(String format, String line) {
            this(format, Pattern.compile(line, Pattern.CASE_INSENSITIVE));
        }
    }

    private static final int ENOUGH_CHARACTERS = 200;

    /** How a line starts. The first that fits counts. */
    private static final List<Sign> SIGNS = List.of(
            new Sign(
                    "a VyOS or EdgeOS configuration",
                    "set firewall (name|ipv6-name|ipv4|ipv6|group) |(all-ping|default-action) \\w+$"),
            new Sign(
                    "a Junos configuration",
                    "set (groups \\S+ )?(firewall|security (policies|zones)|system host-name|policy-options) "
                            + "|(replace: )?(family inet6?|term \\S+|policy-options|from-zone \\S+ to-zone \\S+) \\{|host-name \\S+;"),
            new Sign("a PAN-OS configuration", "set (vsys \\S+ )?(rulebase|deviceconfig|device-group) |rulebase \\{"),
            new Sign(
                    "a pf or IPFilter rule set",
                    "(pass|block( drop| return\\S*)?)( (in|out|log|quick))*( (all|on|proto|from|inet6?)\\b|$)"
                            + "|set (skip on|block-policy) |table <|scrub in|antispoof "),
            new Sign(
                    "an ipfw rule set",
                    "(ipfw( -\\w+)* add|\\$\\{?(fw)?cmd}? |add (\\d+ )?(allow|pass|deny|check-state)|\\d{5} (allow|check-state))"),
            new Sign("a MikroTik RouterOS export", "/ip(v6)?[ /]firewall|add (action|chain)="),
            new Sign("a FortiOS configuration", "config (firewall|system) "),
            new Sign(
                    "a Huawei or H3C configuration",
                    "acl (ipv6 )?(number|name|basic|advanced) |rule \\d+ (permit|deny)\\b"),
            new Sign(
                    "a Nokia SR OS configuration", "(/?configure filter )?ip(v6)?-filter \\S+ (create|name|\\{|entry)"),
            new Sign("ufw's commands or status", "(sudo )?ufw (allow|deny|default|limit) |status: (in)?active$"),
            new Sign(
                    "the output of iptables -L, in place of that of iptables-save",
                    "chain \\S+ \\((policy |\\d+ references)"),
            new Sign("the output of ipset list, in place of that of ipset save", "type: (hash|bitmap|list):"),
            new Sign("a Windows Firewall rule set", "netsh advfirewall |new-netfirewallrule |rule name: "),
            new Sign("a Snort or Suricata rule set", "(alert|drop) (tcp|udp|ip|icmp|http) \\S+ \\S+ (->|<>)"),
            new Sign("an Aruba configuration", "access-list ip(v6)? \\S+$|ip access-list (session|route|eth) \\S+$"),
            new Sign("a web server's configuration", "(deny|allow) (from |\\S+;$)|require (not )?ip "),
            new Sign("a web page", "<!doctype html|<html"),
            new Sign("a firewalld zone", "<zone\\b"),
            new Sign("XML", "<\\?xml.*\\?>\\S|<[a-z][\\w:-]*[ >]"),
            new Sign("JSON", "[\\[{ ]*\"[^\"]+\" ?:"));

    private ForeignFormats() {}

    /** What a line shows its file to be, as in "a Junos configuration". */
    static @Nullable String of(String line) {
        String start =
                String.join(" ", Tokens.split(line.substring(0, Math.min(line.length(), ENOUGH_CHARACTERS)), ""));
        return SIGNS.stream()
                .filter(sign -> sign.line().matcher(start).lookingAt())
                .map(Sign::format)
                .findFirst()
                .orElse(null);
    }
}
