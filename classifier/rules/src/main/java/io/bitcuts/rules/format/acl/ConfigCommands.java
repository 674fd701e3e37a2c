package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Protocols;
import io.bitcuts.rules.syntax.Tokens;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells the rest of a router's configuration, which is harmless, from what may be a piece of a rule. */
final class ConfigCommands {
    /** First words of global commands, and of the lines around a configuration. */
    private static final Set<String> GLOBAL = words("""
            aaa access-group access-list agent alias archive arp asdm authentication banner bfd boot boot-end-marker
            boot-start-marker bridge building call-home cdp class-map clear cli clock conf config configure
            configuration console control-plane controller copp crypto cts current daemon default router-tracking dhcp
            dhcpd dhcprelay diagnostic dial-peer dialer-list disable dns domain domain-name dot1x dynamic-access-policy-record
            enable end errdisable event event-handler evpn exception exit failover feature file flow ftp gatekeeper gateway
            group-policy hardware hostname http hw-module icmp interface ip ipv4 ipv6 key kron l2vpn lacp license line lldp
            logging login logout mac management memory menu mgcp mlag mls monitor mpls mtu multicast-routing multilink name
            names nat netconf netconf-yang ntp object object-group pager parameter-map parser passwd password platform
            policy-map port-channel power prefix-list prefix-set privilege prompt qos quit radius radius-server redundancy
            restconf rmon role root route route-map route-policy router same-security-traffic scheduler service
            service-policy sflow sla snmp snmp-server sntp spanning-tree ssh ssl switch sysopt system tacacs tacacs-server
            telnet template terminal tftp-server threat-detection time-range timeout track transceiver tunnel-group udld
            user-identity username vdc version vlan voice vpc vrf vstack vtp webvpn wsma xlate xml zone zone-pair
            """);

    private static final Set<String> EXEC = words("do show sho sh more write wr copy ping dir commit");
    private static final Set<String> ADDRESS_WORDS = words("any any4 any6 host");
    private static final List<String> DECORATIONS = List.of(
            "statistics",
            "counters",
            "description",
            "total rules",
            "configured on",
            "active on",
            "fragment-rules",
            "ignore routable",
            "no statistics",
            "no counters",
            "no description",
            "no ignore routable",
            "used in:");
    private static final Pattern OTHER_LIST = Pattern.compile(
            "((\\S+ )?(mac|arp|ethernet-services|mpls|ipx|code|address)|reflexive ipv?6?|role-based ipv?6?|(ip )?as[ -]path) access[ -]list.*"
                    + "|(\\S+ ){0,2}(prefix|community|extcommunity|large-community|sgt)[ -]list.*"
                    + "|ip(v6)? access-list role-based .*"
                    + "|(role|dynamic-filter|vlan|route-map|class-map|policy-map|parser|menu|cts) .*");

    private ConfigCommands() {}

    private static Set<String> words(String text) {
        return Set.copyOf(Tokens.split(text, ""));
    }

    /** A command that changes nothing, and leaves the router in the block that is being edited. */
    static boolean isExec(ConfigLine line) {
        return EXEC.contains(line.word(0)) && !isRuleWords(line);
    }

    static boolean isGlobal(ConfigLine line) {
        return GLOBAL.contains(line.word(line.word(0).equals("no") ? 1 : 0));
    }

    /** A line inside a block that tests nothing. */
    static boolean isDecoration(ConfigLine line) {
        return DECORATIONS.stream().anyMatch(line::startsWith);
    }

    /** Whether this opens a block whose own {@code permit} lines are about something other than IP packets. */
    static boolean opensOtherList(ConfigLine line) {
        return OTHER_LIST
                .matcher(String.join(" ", line.word(0), line.word(1), line.word(2), line.word(3), line.word(4)))
                .matches();
    }

    /** As in {@code acess-list 101 deny ...}, or {@code acc 101 deny ...}, which a router would take. */
    static boolean isMisspeltEntry(ConfigLine line) {
        int verb = line.word(2).equals("extended") || line.word(2).equals("standard") ? 3 : 2;
        return line.word(0).matches("a?c[cesl-][a-z-]*")
                && !line.word(0).equals("access-list")
                && (line.word(verb).equals("permit") || line.word(verb).equals("deny"));
    }

    /** Whether this may be a misspelt rule, or the tail of one that a terminal wrapped. */
    static boolean resemblesRule(ConfigLine line) {
        String first = line.word(0);
        String second = line.word(1);
        if (isGlobal(line)) {
            return (isRuleWords(line) && !Address.resembles(second))
                    || (isAddress(second) && Keywords.among(first, "ip ipv4 ipv6 icmp"))
                    || (ADDRESS_WORDS.contains(second) && !first.matches("logging|snmp-server|snmp|.*-server"))
                    || (first.startsWith("object") && !ObjectGroup.isKind(second) && !second.equals("access-control"))
                    || (first.equals("time-range") && line.words().size() > 2);
        }
        boolean protocol = second.equals("ip") || Protocols.NAMES.find(second) != null;
        return Numbers.startsWithDigit(first)
                || isAddress(first)
                || Keywords.isKeyword(first)
                || first.matches("[+-][a-z].*")
                || (protocol && isAddress(line.word(2)))
                || (first.matches("[pd][a-z]{0,6}") && isAddress(second))
                || isRuleWords(line);
    }

    /**
     * Whether a line right below a rule is surely a command. One that we do not know must go on with a word that no rule
     * has, and must not start with the end of a keyword.
     */
    static boolean isCommand(ConfigLine line) {
        return isGlobal(line)
                || line.word(0).matches("cryptochecksum:.*|[:=*_`-]+|\\[ok]")
                || (line.words().size() > 1
                        && !isRuleWord(line.word(1))
                        && !Keywords.endsKeyword(line.word(0))
                        && !Keywords.among(line.word(1), "permit deny remark"));
    }

    /** Whether these could be the words after {@code permit}. */
    static boolean startsRule(ConfigLine line) {
        boolean protocol = Keywords.among(line.word(0), "ip ipv4")
                || Numbers.isDecimal(line.word(0))
                || Protocols.NAMES.find(line.word(0)) != null;
        String address = line.word(protocol ? 1 : 0);
        return isAddress(address) || Keywords.takesName(address);
    }

    private static boolean isRuleWords(ConfigLine line) {
        // A definition of a VLAN, unlike a test of one, is an everyday line.
        return !line.words().isEmpty()
                && !line.word(0).matches("vlan|exit|end|default|interface|object.*|time-range|track|vrf")
                && line.words().stream().allMatch(ConfigCommands::isRuleWord);
    }

    static boolean isRuleWord(String word) {
        return Keywords.isKeyword(word)
                || Numbers.startsWithDigit(word)
                || isAddress(word)
                || RouterPorts.find(word, Dialect.UNKNOWN) != null
                || Protocols.NAMES.find(word) != null
                || RouterIcmp.of(Family.IPV4).knows(word)
                || RouterIcmp.of(Family.IPV6).knows(word);
    }

    private static boolean isAddress(String word) {
        return ADDRESS_WORDS.contains(word) || Address.resembles(word);
    }
}
