package io.bitcuts.rules.format.iptables;

import static io.bitcuts.rules.files.Verdicts.of;
import static io.bitcuts.rules.files.Verdicts.ofLaterFragment;
import static io.bitcuts.rules.files.Verdicts.parse;
import static io.bitcuts.rules.files.Verdicts.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the comparison with the kernel, in the cli module, does not cover. */
class IptablesFileTest {
    private static final ReadOptions IPV4 = ReadOptions.DEFAULTS.withFormat(Format.IPTABLES);

    /** The first rule is on line 4. */
    private static String table(String rules) {
        return "*filter\n:INPUT DROP [0:0]\n:sub - [0:0]\n" + rules + "\nCOMMIT\n";
    }

    @Test
    void evaluatesFixedFactsAsConstants() {
        String text = table("""
                -A INPUT -i lo -m addrtype --dst-type LOCAL -j ACCEPT
                -A INPUT -m state --state RELATED,ESTABLISHED -j ACCEPT
                -A INPUT -o eth0 -j DROP
                -A INPUT -i eth+ -p tcp -m conntrack ! --ctstate INVALID -m tcp --dport ssh -j ACCEPT
                """);
        ReadOptions eth0 = IPV4.withInterfaces("eth0", null);
        assertThat(of(RuleFiles.parse("f", text, eth0.withState("new")), "1 2 3 22 6"))
                .isEqualTo("4 permit");
        assertThat(of(RuleFiles.parse("f", text, eth0.withState("INVALID")), "1 2 3 22 6"))
                .isEqualTo("0 deny");
        assertThat(of(RuleFiles.parse("f", text, eth0.withState("RELATED")), "1 2 3 9 17"))
                .isEqualTo("2 permit");
        assertThat(refusal(text, IPV4)).hasLineCount(1).contains("f:7: ", "--in-interface");
        assertThat(refusal(text, eth0.withState("FRESH"))).contains("'FRESH'");
        assertThat(refusal(text, IPV4.withInterfaces("ETH0", null).withState("NEW")))
                .contains("letter case");
    }

    @Test
    void letsThroughWhatCannotChangeAVerdict() {
        RuleSet rules = RuleFiles.parse(
                "f", "*nat\n-A PREROUTING -j DNAT --to 10.0.0.1\nCOMMIT\n" + table("""
                -A INPUT -m limit --limit 3/min -j sub
                -A INPUT -p udp -j REJECT --reject-with icmp-port-unreachable
                -A INPUT -p tcp -j REJECT --reject-with tcp-reset
                -A sub -m conntrack --ctstate INVALID -j RETURN
                -A sub -j LOG --log-prefix "-j DROP " --log-level 4
                -A OUTPUT -m owner --uid-owner 0 -j DROP
                """), IPV4.withChain("input"));
        assertThat(of(rules, "1 2 3 4 6")).isEqualTo("4 deny");
        assertThat(rules.warnings())
                .containsExactly(
                        "f:8: REJECT denies, but no reply is sent",
                        "f:2: the nat table is not applied, so rules see addresses and ports as they are on the wire");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -A INPUT -m string --string a -j ACCEPT        | f:4: '-m string' cannot be honoured: the payload
            -A INPUT -m set --match-set bad src -j DROP    | f:4: the members of set 'bad' are not in this file
            -A INPUT -p tcp --tcp-option 2 -j DROP         | f:4: option '--tcp-option'
            -A INPUT -m conntrack --ctdir REPLY -j DROP    | f:4: option '--ctdir'
            -A INPUT -j NFQUEUE --queue-num 1              | f:4: target 'NFQUEUE'
            -A INPUT --dport 80 -j DROP                    | f:4: --dport needs a protocol with ports
            -A INPUT -p udp --syn -j DROP                  | f:4: --syn needs -p tcp
            -A INPUT -p tcp --dport 022 -j DROP            | octal
            -A INPUT -s example.com -j DROP                | not an IP address
            -A INPUT -s 10.0.0.1 -d ::1 -j DROP            | mixes IPv4 and IPv6
            -A INPUT -m comment --comment "open -j DROP    | f:4: a quotation never ends
            -A other -j DROP                               | f:4: chain 'other' has not been declared
            -E sub other                                   | f:4: command '-E' is not replayed
            -A INPUT -j sub\\n-A sub -j sub                | leads back to itself
            -A INPUT -j DROP\\n-A OUTPUT -j DROP           | INPUT and OUTPUT have rules; choose a chain with --chain
            -A INPUT -m cpu -j RETURN\\n-A INPUT -j ACCEPT | f:4: '-m cpu'
            """)
    void refusesWithTheCause(String rules, String cause) {
        assertThat(refusal(table(rules.replace("\\n", "\n")))).contains(cause);
    }

    @Test
    void refusesFilesThatAreNotWholeSaves() {
        assertThat(refusal("*filter\n-A INPUT -j DROP\n")).contains("no COMMIT");
        assertThat(refusal("*nat\nCOMMIT\n")).contains("no filter table");
        assertThat(refusal("#!/bin/sh\n/sbin/iptables -A INPUT -j DROP\n")).contains("shell script");
    }

    @Test
    void readsTheShortListingAndInserts() {
        RuleSet rules =
                parse("-P INPUT ACCEPT\n-N sub\n-A INPUT -s 10.0.0.0/8 -j DROP\n-I INPUT 1 ! -f -p 6 -j ACCEPT");
        assertThat(of(rules, "10.0.0.1 1 2 3 6")).isEqualTo("2 permit");
        assertThat(ofLaterFragment(rules, "10.0.0.1 1 0 0 6")).isEqualTo("1 deny");
        assertThat(of(rules, "11.0.0.1 1 2 3 17")).isEqualTo("0 permit");
    }

    @Test
    void readsBothVersionsFromOneFile() {
        String rule = "-A INPUT -p tcp --dport 22 -j ";
        RuleSet rules = parse("# Generated by iptables-save\n" + table(rule + "ACCEPT")
                + "# Generated by ip6tables-save\n*filter\n:INPUT ACCEPT [0:0]\n" + rule + "DROP\nCOMMIT\n");
        assertThat(of(rules, "1 2 3 22 6")).isEqualTo("1 permit");
        assertThat(of(rules, "1 2 3 23 6")).isEqualTo("0 deny");
        assertThat(of(rules, "::1 ::2 3 22 6")).isEqualTo("2 deny");
        assertThat(of(rules, "::1 ::2 3 23 6")).isEqualTo("0 permit");
        assertThat(parse(table(rule + "DROP")).warnings())
                .singleElement()
                .asString()
                .contains("--format ip6tables");
    }

    @Test
    void warnsOfRulesForTheOtherVersion() {
        RuleSet rules = parse(table("-A INPUT -4 -s 10.0.0.1 -j ACCEPT\n-A INPUT -6 -s ::1 -j ACCEPT"));
        assertThat(of(rules, "10.0.0.1 1 2 3 6")).isEqualTo("1 permit");
        assertThat(rules.warnings())
                .containsExactly("f:5: the table is read as IPv4, so rules with -6 are not in force");
    }

    @Test
    void keepsALongListOfReturnsSmall() {
        String returns = IntStream.range(0, 5000)
                .mapToObj(n -> "-A sub -s 10.%d.%d.7 -d 10.%2$d.%1$d.9 -j RETURN\n".formatted(n / 200, n % 200))
                .collect(Collectors.joining());
        RuleSet rules = parse(table("-A INPUT -j sub\n-A INPUT -p tcp -j ACCEPT\n" + returns + "-A sub -j DROP"));
        assertThat(rules.entries(Space.IPV4)).hasSizeLessThan(12_000);
        for (int n = 0; n < 5000; n += 97) {
            String pair = "10.%d.%d.7 10.%2$d.%1$d.9".formatted(n / 200, n % 200);
            assertThat(of(rules, pair + " 1 2 6")).isEqualTo("2 permit");
            assertThat(of(rules, pair + " 1 2 17")).isEqualTo("0 deny");
            assertThat(of(rules, pair + "0 1 2 6")).isEqualTo("5003 deny");
        }
    }

    @Test
    void keepsSeveralNegationsSmall() {
        RuleSet rules = parse(table("-A INPUT ! -s ::1 ! -d ::2 ! -p tcp -j DROP\n-A INPUT ! -p icmpv6 -j ACCEPT"));
        assertThat(rules.entries(Space.IPV6)).hasSizeLessThan(3000);
        assertThat(of(rules, "::3 ::4 1 2 17")).isEqualTo("1 deny");
        assertThat(of(rules, "::1 ::4 1 2 17")).isEqualTo("2 permit");
        assertThat(of(rules, "::3 ::2 1 2 17")).isEqualTo("2 permit");
        assertThat(of(rules, "::3 ::4 1 2 6")).isEqualTo("2 permit");
        assertThat(of(rules, "::3 ::2 0 0 58")).isEqualTo("0 deny");
    }

    @Test
    void refusesOneRuleThatExpandsTooFar() {
        String ranges = "--src-range ::1-ffff::fffe --dst-range ::1-ffff::fffe";
        assertThat(refusal(table("-A INPUT -p tcp -m multiport --ports 1,3,5 -m iprange " + ranges + " -j DROP")))
                .isEqualTo("f:4: the rule expands to more than the limit of 65536 entries");
    }
}
