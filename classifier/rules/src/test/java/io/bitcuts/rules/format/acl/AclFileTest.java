package io.bitcuts.rules.format.acl;

import static io.bitcuts.rules.files.Verdicts.of;
import static io.bitcuts.rules.files.Verdicts.parse;
import static io.bitcuts.rules.files.Verdicts.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.syntax.Network;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AclFileTest {
    private static final String CONFIG = """
            edge#show running-config
            Building configuration...

            Current configuration : 1204 bytes
            !
            object-group network LAN
             10.0.0.0 255.0.0.0
            !
            interface GigabitEthernet0/0
             ip address 192.0.2.1 255.255.255.0
             ip access-group WEB in
            ip access-list log-update threshold 10
            ip access-list extended WEB
             remark permit nothing (else)
             permit tcp any any eq www
             --More-- \b\b\b        \b\b\b deny   ip any any log
            mac access-list extended L2
             permit any any
            ip access-list extended GROUPS
             permit ip object-group LAN any
            ip prefix-list P seq 5 permit 10.0.0.0/8
            access-list 7 remark hosts
            access-list 7 permit 10.0.0.1
            access-list 700 permit 0000.1111.2222 0000.0000.0000
            route-map R permit 10
             match ip address 7
            ipv6 access-list WEB6
             sequence 20 permit tcp any any eq www
            banner login ^C
            Deny all knowledge
            ^C
            end
            edge#
            """;

    private static RuleSet choose(String names) {
        return RuleFiles.parse("f", CONFIG, ReadOptions.DEFAULTS.withAcl(names));
    }

    @Test
    void picksListsOutOfARunningConfig() {
        assertThat(choose("web").rules())
                .containsExactly(new Rule(15, "permit tcp any any eq www"), new Rule(16, "deny   ip any any log"));
        assertThat(of(choose("7"), "10.0.0.1 1 0 0 0")).isEqualTo("1 permit");
        assertThat(of(choose("WEB6,WEB"), "::1 ::2 1 80 6")).isEqualTo("3 permit");
        assertThat(refusal(CONFIG)).endsWith("choose with --acl from WEB, GROUPS, 7, WEB6");
        assertThat(choose("GROUPS").sets()).containsOnlyKeys("LAN");
        assertThat(refusal(CONFIG, ReadOptions.DEFAULTS.withAcl("X"))).contains("has no access list 'X'");
        assertThat(refusal(CONFIG, ReadOptions.DEFAULTS.withAcl("WEB,7"))).contains("one of each");
    }

    @ParameterizedTest
    @ValueSource(strings = {"""
                R1#show access-lists
                Standard IP access list 10
                    20 permit 10.0.0.0, wildcard bits 0.0.0.255 (12 matches)
                    10 deny   10.0.0.1 log (1 match)
                R1#
                """, """
                switch# show ip access-lists

                IP access list EDGE
                        statistics per-entry
                        20 permit ip 10.0.0.0/24 any [match=12]
                        10 deny ip 10.0.0.1/32 any [match=0]
                """, """
                IP Access List EDGE [readonly]
                        counters per-entry
                        20 permit ip 10.0.0.0/24 any [match 12 packets, 0:00:05 ago]
                        10 deny ip host 10.0.0.1 any
                        Total rules configured: 2
                        Configured on Ingress: Et1
                """, """
                R1(config)#access-list 1 deny any
                R1(config)#no access-list 1
                R1(config)#ip access-list standard 1
                R1(config-std-nacl)#20 permit 10.0.0.0 0.0.0.255
                R1(config-std-nacl)#10 deny host 10.0.0.1
                R1(config-std-nacl)#exit
                """})
    void matchesInSequenceOrderAndNumbersInFileOrder(String pasted) {
        RuleSet rules = parse(pasted);
        assertThat(of(rules, "10.0.0.1 1 0 0 0")).isEqualTo("2 deny");
        assertThat(of(rules, "10.0.0.2 1 0 0 0")).isEqualTo("1 permit");
        assertThat(rules.warnings()).isEmpty();
    }

    @Test
    void permitsNeighbourDiscoveryUnlessARuleDeniesIt() {
        String list = "IPv6 access list V6\n permit tcp any any (3 matches) sequence 10\n";
        assertThat(of(parse(list), "fe80::1 ff02::1 0 0 58 icmp=135")).isEqualTo("0 permit");
        assertThat(of(parse(list), "fe80::1 ff02::1 0 0 58 icmp=134")).isEqualTo("0 deny");
        assertThat(of(parse(list + " deny ipv6 any any"), "fe80::1 ff02::1 0 0 58 icmp=136"))
                .isEqualTo("2 deny");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                " dney tcp any any",
                "dney tcp any any",
                "dney host 10.0.0.1",
                "eq 443",
                "syn",
                "-ack",
                "echo-reply log",
                "www",
                "dscp ef",
                " fragments deny-all",
                "no 20",
                "portgroup WEB",
                "tgroup WEB",
                "WEB",
                "WEB log",
                "object-group WEB",
                "object WEB eq 80",
                "ttl eq 5",
                "nexthop1 ipv4 10.0.0.1",
                "ip any any",
                "ssh telnet",
                "inactive",
                " 10 deny ip any any",
                " deny ipv6 any any"
            })
    void neverPassesOverALineThatMayBeARule(String line) {
        assertThat(refusal("ip access-list extended A\n permit tcp any any\n" + line))
                .startsWith("f:3: ");
    }

    /** A terminal may wrap a line at any column, and the end is then a line of its own that starts at the margin. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "permit tcp 10.0.0.0 0.0.0.255 host 192.0.2.10 eq 8080 ftp-data ssh established log",
                "permit tcp any any range 1024 65535 match-all +syn -ack",
                "permit udp any any eq ntp snmp domain",
                "permit udp any any eq bootps dscp default ttl eq 255",
                "permit ip any any precedence flash-override tos max-throughput",
                "permit ip any 10.0.0.0/24 time-range interface",
                "permit udp 198.51.100.0 0.0.0.255 203.0.113.0 0.0.0.255 range 1024 65535 vlan 10",
                "permit icmp any any host-unreachable",
                "permit icmp any any router-advertisement",
                "permit icmp any any 3 4",
                "permit tcp any addrgroup monitor portgroup http",
                "permit 10.0.0.0, wildcard bits 0.0.0.255"
            })
    void neverDropsTheWrappedEndOfARule(String rule) {
        String start = """
                time-range interface
                 periodic daily 8:00 to 9:00
                object-group ip address monitor
                 host 10.0.0.1
                object-group ip port http
                 eq 80
                ip access-list A
                """;
        RuleSet whole = parse(start + " " + rule);
        for (int column = 1; column < rule.length(); column++) {
            String wrapped = start + " " + rule.substring(0, column) + "\n" + rule.substring(column) + "\n!\nend";
            try {
                assertThat(parse(wrapped).entries()).as(wrapped).isEqualTo(whole.entries());
            } catch (InputException refusal) {
                assertThat(refusal).hasMessageMatching("(?s)f:[789]: .*");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"acess-list", "acc"})
    void refusesAMisspeltNumberedRule(String keyword) {
        assertThat(refusal(keyword + " 101 deny tcp any any eq 23\naccess-list 101 permit ip any any"))
                .isEqualTo("f:1: expected 'access-list', not '" + keyword + "'");
    }

    @Test
    void writesSmallGroupsOutOnlyWhereManyRulesNameGroups() {
        String groups = """
                object-group network SMALL
                 host 10.0.0.1
                object-group network LARGE
                 group-object SMALL
                 range 10.1.0.1 10.1.255.254
                ip access-list extended A
                 deny udp object-group LARGE any
                """;
        String rule = " permit tcp object-group SMALL any\n";
        assertThat(parse(groups + rule.repeat(31)).sets()).containsOnlyKeys("SMALL", "LARGE");
        RuleSet many = parse(groups + rule.repeat(32));
        assertThat(many.sets()).containsOnlyKeys("LARGE");
        assertThat(Objects.requireNonNull(many.sets().get("LARGE")).members())
                .hasSize(31)
                .contains(Network.parse("10.0.0.1"));
        assertThat(of(many, "10.0.0.1 2 3 4 tcp")).isEqualTo("2 permit");
        assertThat(of(many, "10.0.0.2 2 3 4 tcp")).isEqualTo("0 deny");
    }

    @Test
    void refusesABannerThatSwallowsRules() {
        assertThat(refusal("""
                banner motd ^C
                ####^C
                access-list 1 deny 10.0.0.1
                banner login ^CKeep out^C
                access-list 1 permit any
                """)).startsWith("f:3: an access list inside the banner of line 1");
    }

    @Test
    void endsAListAtACommandThatStartsLikeAPortName() {
        assertThat(parse("access-list 1 permit any\nntp server 192.0.2.1").rules())
                .hasSize(1);
    }

    @Test
    void tellsAWrappedTimeRangeFromADefinition() {
        String list = "ip access-list extended A\n permit tcp any any\n";
        assertThat(refusal(list + "time-range DAY")).startsWith("f:3: this may be the wrapped end");
        assertThat(refusal(list + "time-range DAY\n!\nend")).startsWith("f:3: ");
        for (String definition : new String[] {"time-range DAY\n periodic daily 8:00 to 9:00", "!\ntime-range DAY"}) {
            assertThat(RuleFiles.parse("f", list + definition, ReadOptions.DEFAULTS)
                            .rules())
                    .hasSize(1);
        }
    }

    @Test
    void refusesRulesWithoutAPlace() {
        assertThat(refusal("ip access-list A\npermit tcp any any\ntablished\ndeny ip any any"))
                .startsWith("f:3: expected 'permit'");
        assertThat(refusal("ip access-list A\npermit tcp any any\nline vty 0\ndeny ip any any"))
                .isEqualTo("f:4: this rule stands outside any access list");
        assertThat(refusal("permit tcp any any\nblock everything")).startsWith("f:2: expected 'permit'");
        assertThat(refusal("ip access-list extended A\n remark empty")).contains("has no rules");
        assertThat(refusal("access-list 1 permit any\nbanner motd %\naccess-list 1 deny any"))
                .contains("inside the banner of line 2");
    }
}
