package io.bitcuts.rules.files;

import static io.bitcuts.rules.files.Verdicts.of;
import static io.bitcuts.rules.files.Verdicts.ofLaterFragment;
import static io.bitcuts.rules.files.Verdicts.parse;
import static io.bitcuts.rules.files.Verdicts.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.format.line.RuleLine;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.text.TextLines;
import io.bitcuts.rules.trace.Traces;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** ClassBench, l3fwd-acl, prefix lists and traces. */
class PlainFormatsTest {
    private static final String WEB = "@192.0.2.77/24 0.0.0.0/0 0 : 65535 80 : 80 6/0xFF";

    @Test
    void classBenchPermitsAndMasksHostBits() {
        RuleSet rules = parse(WEB + " 0x1000/0x1000\n" + WEB + " 0x0200/0x0200\n");
        assertThat(of(rules, "192.0.2.1 1 5 80 6")).isEqualTo("1 permit");
        assertThat(of(rules, "192.0.2.1 1 5 81 6")).isEqualTo("0 deny");
        assertThat(of(rules, "::ffff:192.0.2.1 ::1 5 80 6")).isEqualTo("0 deny");
        assertThat(ofLaterFragment(rules, "192.0.2.1 1 0 0 6")).isEqualTo("1 permit");
        assertThat(rules.entries(Space.IPV4)).hasSize(2);
        assertThat(rules.warnings()).singleElement().asString().startsWith("f:1: the flags column is ignored");
    }

    @Test
    void oneRouteMakesEveryOtherLineDeny() {
        RuleSet rules = parse(WEB + "\nR192.0.2.0/24 0.0.0.0/0 0:65535 0:65535 0/0 7\n");
        assertThat(rules.format()).isEqualTo("l3fwd-acl");
        assertThat(of(rules, "192.0.2.1 1 5 80 6")).isEqualTo("1 deny");
        assertThat(of(rules, "192.0.2.1 1 5 81 6")).isEqualTo("2 forward:7");
        assertThat(ofLaterFragment(rules, "192.0.2.1 1 0 0 6")).isEqualTo("2 forward:7");
        assertThat(of(rules, "192.0.3.1 1 5 80 6")).isEqualTo("0 deny");
        RuleSet forced = RuleFiles.parse("f", WEB, ReadOptions.DEFAULTS.withFormat(Format.named("L3FWD")));
        assertThat(of(forced, "192.0.2.1 1 5 80 6")).isEqualTo("1 deny");
    }

    @Test
    void prefixListDeniesItsSources() {
        RuleSet rules = parse("; header\n192.0.2.3-192.0.2.200 # range\n198.051.100.000/255.255.255.0\n2001:db8::1");
        for (int host = 0; host < 256; host++) {
            assertThat(of(rules, "192.0.2." + host + " 1 0 0 0"))
                    .isEqualTo(host >= 3 && host <= 200 ? "1 deny" : "0 permit");
        }
        assertThat(ofLaterFragment(rules, "198.51.100.9 1 0 0 6")).isEqualTo("2 deny");
        assertThat(of(rules, "1 198.51.100.9 0 0 6")).isEqualTo("0 permit");
        assertThat(of(rules, "2001:db8::1 ::1 0 0 6")).isEqualTo("3 deny");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            @1.2.3.4/33 0.0.0.0/0 0:1 0:1 0/0       | f:1: prefix length '33' is not a number from 0 to 32
            @1.2.3.256/8 0.0.0.0/0 0:1 0:1 0/0      | '1.2.3.256' is not an IP address
            @1.2.3.4/8 0.0.0.0/0 9 : 1 0:1 0/0      | from 9 to 1 runs backwards
            @1.2.3.4/8 0.0.0.0/0 0:65536 0:1 0/0    | port '65536'
            @1.2.3.4/8 ::/0 0:1 0:1 0/0             | mixes IPv4 and IPv6
            @1.2.3.4/8 0.0.0.0/0 0:1 0:1            | where the protocol should follow
            @1.2.3.4/8 0.0.0.0/0 0:1 0:1 0/0 deny   | unexpected 'deny'
            R1.2.3.4/8 0.0.0.0/0 0:1 0:1 0/0 256    | output port '256'
            10.1                                    | not an IP address
            010.1.1.1                               | leading zero
            10.0.0.9-10.0.0.1                       | runs backwards
            10.0.0.1;10.0.0.2                       | two addresses on one line
            10.0.0.0 24                             | after '/'
            fe80::1%eth0                            | names a zone
            hello                                   | f:1: 'hello' is no rule of any known format
            ' # only a comment'                     | holds no rules
            """)
    void refusesWithTheCause(String text, String cause) {
        assertThat(refusal(text)).contains(cause);
    }

    @Test
    void reportsAllErrorsUpToALimit() {
        assertThat(refusal("192.0.2.1\nexample.com\n192.0.2.2\n1.2.3\n").lines())
                .satisfiesExactly(
                        first -> assertThat(first).startsWith("f:2: "),
                        second -> assertThat(second).startsWith("f:4: "));
        assertThat(refusal("1.2.3\n".repeat(100))).hasLineCount(21).endsWith("stopped after 20 errors");
    }

    @Test
    void neverTakesADamagedRuleForATitle() {
        assertThat(refusal("x" + WEB + "\n" + WEB)).startsWith("f:1: a rule starts with '@'");
        assertThat(refusal("l92.0.2.1\n192.0.2.2")).startsWith("f:1: ");
    }

    @Test
    void keepsEveryEntryOfAFileThatExpandsALot() {
        RuleSet rules = parse("0.0.0.1-255.255.255.254\n".repeat(3000));
        assertThat(rules.entries(Space.IPV4)).hasSize(3000 * 62);
    }

    @ParameterizedTest
    @EnumSource
    void traceLinesAndAddressesReadBack(Family family) {
        Random random = new Random(1);
        for (int round = 0; round < 2000; round++) {
            Key drawn = Region.all(family).sample(random);
            Key key = Key.ofFields(family, field -> random.nextBoolean() ? 0 : drawn.field(field));
            assertThat(Traces.parse(Traces.line(key))).isEqualTo(key);
            Address address = Address.of(key, family.destinationField());
            assertThat(Address.parse(address.toString())).isEqualTo(address);
        }
    }

    @Test
    void aTraceNamesItsBadLine() {
        assertThatThrownBy(() -> Traces.forEach(TextLines.of("t", "1 2 3 4 5\n1 2 3 4\n"), _ -> {}, _ -> {}))
                .hasMessageStartingWith("t:2: the line ends where the protocol should follow");
        assertThatThrownBy(() -> Traces.forEach(TextLines.of("t", "# nothing\n"), _ -> {}, _ -> {}))
                .hasMessageContaining("holds no headers");
    }

    @Test
    void warnsOfAnInsertedDenialThatLeavesTheOtherVersionOpen() {
        BiFunction<String, Action, List<String>> warnings = (rule, defaultAction) -> RuleLine.parse(
                        "r", rule, Format.PREFIX_LIST, Family.IPV4::equals, defaultAction)
                .warnings();
        assertThat(warnings.apply("deny tcp any any eq 22", Action.PERMIT))
                .singleElement()
                .asString()
                .contains("IPv6 is still permitted");
        assertThat(warnings.apply("deny tcp any any eq 22", Action.DENY)).isEmpty();
        assertThat(warnings.apply("permit tcp any any eq 22", Action.PERMIT)).isEmpty();
        assertThat(warnings.apply("deny tcp any6 any6 eq 22", Action.PERMIT)).isEmpty();
    }

    @Test
    void readsOneRuleForItsHost() {
        assertThat(of(RuleLine.parse("r", WEB, Format.L3FWD_ACL), "192.0.2.1 1 5 80 6"))
                .isEqualTo("1 deny");
        assertThat(RuleLine.parse("r", "permit tcp any any", Format.CLASSBENCH).entries())
                .containsOnlyKeys(Space.IPV4, Space.IPV4_LATER_FRAGMENT);
        RuleSet ipv6 = RuleLine.parse("r", "deny tcp any any eq 22", Format.ACL, Family.IPV6::equals, Action.DENY);
        assertThat(ipv6.entries()).containsOnlyKeys(Space.IPV6);
        assertThat(ipv6.entries(Space.IPV6)).hasSize(1);
        assertThatThrownBy(() -> RuleLine.parse("r", "permit any\ndeny any", Format.ACL))
                .hasMessageContaining("one line");
    }
}
