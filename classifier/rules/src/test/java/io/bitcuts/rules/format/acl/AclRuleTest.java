package io.bitcuts.rules.format.acl;

import static io.bitcuts.rules.files.Verdicts.of;
import static io.bitcuts.rules.files.Verdicts.ofLaterFragment;
import static io.bitcuts.rules.files.Verdicts.parse;
import static io.bitcuts.rules.files.Verdicts.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.rules.model.RuleSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AclRuleTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            permit 10.0.0.1                            | 10.0.0.1 1 0 0 9       | 10.0.0.2 1 0 0 9
            permit 10.0.0.0, wildcard bits 0.0.0.255   | 10.0.0.255 1 0 0 9     | 10.0.1.0 1 0 0 9
            permit ip 10.0.0.1 0.0.255.6 any           | 10.0.9.7 1 0 0 9       | 10.0.9.6 1 0 0 9
            permit ip any 10.9.9.9/8                   | 1 10.0.0.0 0 0 9       | 1 11.0.0.0 0 0 9
            permit gre host 10.0.0.1 host 10.0.0.2     | 10.0.0.1 10.0.0.2 0 0 47 | 10.0.0.1 10.0.0.2 0 0 4
            permit ip any any                          | 1 2 3 4 6              | ::1 ::2 3 4 6
            permit tcp any any                         | 1 2 3 4 6              | ::1 ::2 3 4 6
            permit ipv6 any any                        | ::1 ::2 3 4 6          | 1 2 3 4 6
            permit tcp any eq 20 www any               | 1 2 80 4 6             | 1 2 4 80 6
            permit 6 any any eq 80 https log           | 1 2 3 443 6            | 1 2 3 443 17
            permit udp any any neq domain 54           | 1 2 3 55 17            | 1 2 3 54 17
            permit udp any any lt 1024                 | 1 2 3 1023 17          | 1 2 3 1024 17
            permit udp any any gt 1023                 | 1 2 3 1024 17          | 1 2 3 1023 17
            permit sctp any any range ftp-data ftp     | 1 2 3 21 132           | 1 2 3 22 132
            permit tcp any any established             | 1 2 3 4 6 flags=rst    | 1 2 3 4 6 flags=syn
            permit tcp any any eq 22 established       | 1 2 3 22 6 flags=ack   | 1 2 3 23 6 flags=ack
            permit tcp any any match-all +syn -ack     | 1 2 3 4 6 flags=syn    | 1 2 3 4 6 flags=syn+ack
            permit tcp any any match-any +fin -ack     | 1 2 3 4 6              | 1 2 3 4 6 flags=ack
            permit tcp any any syn fin                 | 1 2 3 4 6 flags=syn+fin | 1 2 3 4 6 flags=syn
            access-list 100 permit tcp any any syn fin | 1 2 3 4 6 flags=syn    | 1 2 3 4 6 flags=ack
            permit icmp any any echo-reply             | 1 2 0 0 1              | 1 2 0 0 1 icmp=8
            permit icmp any any unreachable            | 1 2 0 0 1 icmp=3/9     | 1 2 0 0 1 icmp=4
            permit icmp any any ttl-exceeded           | 1 2 0 0 1 icmp=11      | 1 2 0 0 1 icmp=11/1
            permit icmp any any 3 4                    | 1 2 0 0 1 icmp=3/4     | 1 2 0 0 1 icmp=3/3
            permit icmp any 2001:db8::/32 echo-request | ::1 2001:db8:: 0 0 58 icmp=128 | ::1 2001:db8:: 0 0 58 icmp=8
            permit tcp any any eq 22 [match=7] ! why   | 1 2 3 22 6             | 1 2 3 7 6
            """)
    void matchesOneHeaderAndNotItsNeighbour(String rule, String inside, String outside) {
        assertThat(of(parse(rule), inside)).isEqualTo("1 permit");
        assertThat(of(parse(rule), outside)).isEqualTo("0 deny");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            permit ip object-group LAN any           | object group 'LAN' is not defined
            permit tcp any any portgroup WEB         | object group 'WEB' is not defined
            permit tcp any any log time-range DAY    | time range 'DAY' is not defined
            evaluate OUT                             | let replies in with --stateful
            permit ip any any dscp ef dscp cs1       | given twice
            permit ip any any dscp 64                | not a number from 0 to 63
            permit ip any any ttl gt 255             | no value is 'gt 255'
            permit ip any any option timestamp       | IP options are not told apart
            permit ip any any routing                | only IPv6 has
            permit ipv6 any any flow-label 7         | 'flow-label' cannot be honoured
            permit udp any any over 5/second         | 'over' goes with 'deny'
            deny udp any any over 5                  | as in 'over 1000/second'
            deny udp any any over 0/second           | at least one packet
            permit tcp any any eq 80 http-alt        | write the number
            permit ip any any eq 80                  | needs a protocol with ports
            permit udp any any established           | needs the protocol tcp
            permit tcp any any eq htps               | unknown port name 'htps'
            permit tcp any any eq 80 htps            | unknown or misplaced word 'htps'
            permit tcp any any gt 65535              | no port is
            permit tcp any any eq 80 fragments       | later fragments lack
            permit ip any 10.0.0.0                   | needs 'host'
            permit ip 10.0.0.0/8 2001:db8::/32       | mixes IPv4 and IPv6
            deny 1.1.1.1, 2.2.2.2                    | no list of addresses
            deny ipv6 2001:db8::/64,2001:db9::/64    | no list of addresses
            permit tcp any                           | where an address should follow
            access-list A extended permit ip 10.0.0.1 0.0.0.0 any | would make 10.0.0.1 match every address
            """)
    void refusesWhatItCannotHonour(String rule, String cause) {
        assertThat(refusal(rule)).startsWith("f:1: ").contains(cause);
    }

    @Test
    void treatsLaterFragmentsAsCiscoDoes() {
        RuleSet rules = parse("""
                deny tcp any any range 0 65535
                deny ip host 10.0.0.1 any fragments
                permit tcp any host 10.0.0.9 eq 80
                permit ip host 10.0.0.1 any
                """);
        assertThat(ofLaterFragment(rules, "1 10.0.0.9 0 0 6")).isEqualTo("3 permit");
        assertThat(ofLaterFragment(rules, "1 10.0.0.9 0 0 17")).isEqualTo("0 deny");
        assertThat(ofLaterFragment(rules, "10.0.0.1 10.0.0.9 0 0 6")).isEqualTo("2 deny");
        assertThat(of(rules, "10.0.0.1 10.0.0.9 0 0 17")).isEqualTo("4 permit");
    }

    @Test
    void warnsOfASubnetMaskAndReadsItAsARouterWould() {
        RuleSet rules = parse("permit ip 0.0.0.0 255.255.255.255 10.0.0.1 0.0.0.0\npermit 10.0.0.0 255.255.255.0");
        assertThat(rules.warnings()).singleElement().asString().contains("f:2: ", "subnet mask", "write 0.0.0.255");
        assertThat(of(rules, "99.9.9.0 1 0 0 0")).isEqualTo("2 permit");
    }

    @Test
    void appliesUnmarkedRulesToBothVersionsInAMixedFile() {
        RuleSet rules = parse("deny tcp any any eq 23\npermit icmp any any echo\ndeny ip any any\npermit ipv6 any any");
        assertThat(of(rules, "1 2 3 23 6")).isEqualTo("1 deny");
        assertThat(of(rules, "::1 ::2 3 23 6")).isEqualTo("1 deny");
        assertThat(of(rules, "1 2 0 0 1 icmp=8")).isEqualTo("2 permit");
        assertThat(of(rules, "::1 ::2 3 24 6")).isEqualTo("4 permit");
    }
}
