package io.bitcuts.tables.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.Format;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.format.listing.RulePrinter;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.RandomBoxes;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.RuleDigest;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ListingRoundTripTest {
    private static final String CLASSBENCH = """
            @10.0.0.0/8\t0.0.0.0/0\t0 : 65535\t80 : 80\t0x06/0xFF
            @11.0.0.0/8\t0.0.0.0/0\t0 : 65535\t0 : 65535\t0x00/0x00
            """;
    private static final String L3FWD = CLASSBENCH + "R12.0.0.0/8 0.0.0.0/0 0 : 65535 0 : 65535 0/0 3\n";
    private static final String PREFIXES = "192.0.2.0/24\n2001:db8::/32\n198.51.100.3-198.51.100.77\n";
    private static final String IOS = """
            ip access-list extended EDGE
             20 permit tcp 10.0.0.0 0.255.0.255 any established
             10 deny udp any any neq 53
             30 deny ip any any fragments
            """;
    private static final String IOS6 = """
            ipv6 access-list EDGE6
             permit tcp any any eq 22
             deny ipv6 host ::ffff:192.0.2.1 any
            """;
    private static final String CHAINS = """
            *filter
            :INPUT DROP [0:0]
            :web - [0:0]
            -A INPUT -s 192.0.2.0/24 -j DROP
            -A INPUT -p tcp -j web
            -A INPUT -j LOG
            -A INPUT ! -s 10.0.0.0/8 -j ACCEPT
            -A web -s 198.51.100.0/24 -j RETURN
            -A web -p tcp -m multiport --dports 80,443 -j ACCEPT
            -A web -j DROP
            COMMIT
            """;

    private static RuleSet parse(String text) {
        return RuleFiles.parse("test", text, ReadOptions.DEFAULTS);
    }

    private static void assertLoadsAgain(RuleSet rules) {
        for (String text : List.of(RuleFiles.plainestText(rules, ReadOptions.DEFAULTS), RulePrinter.listing(rules))) {
            RuleSet loaded = parse(text);
            assertThat(RuleDigest.of(loaded)).as(text).isEqualTo(RuleDigest.of(rules));
            assertThat(loaded.rules().stream().map(Rule::text).toList())
                    .isEqualTo(rules.rules().stream().map(Rule::text).toList());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {CLASSBENCH, L3FWD, PREFIXES, IOS, IOS6, CHAINS})
    void everyFormatLoadsAgainBeforeAndAfterEdits(String file) {
        RuleList list = RuleList.of(parse(file), 1);
        assertLoadsAgain(list.toRuleSet());
        assertLoadsAgain(list.toRuleSet().withDefaultAction(Action.PERMIT));
        list = Edit.insert(1, "deny tcp any any eq 22 23").applyTo(list);
        list = Edit.insert(1, "permit ipv6 2001:db8::/32 any").applyTo(list);
        assertLoadsAgain(list.toRuleSet());
        list = list.delete(list.size());
        assertLoadsAgain(list.toRuleSet());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 4, 6, 7})
    void deletingAnIptablesRuleEqualsLoadingTheFileWithoutIt(int number) {
        RuleSet whole = parse(CHAINS);
        String without = CHAINS.lines()
                .filter(line -> !line.equals(whole.rule(number).text()))
                .collect(Collectors.joining("\n"));
        RuleSet edited = RuleList.of(whole, 1).delete(number).toRuleSet();
        RuleSet reloaded = parse(without);
        List<Box> boxes = whole.boxes(Space.IPV4);
        new RandomBoxes(Family.IPV4, 1, true).keys(boxes, 2_000).forEach(key -> {
            int[] verdicts = List.of(edited, reloaded).stream()
                    .mapToInt(rules -> rules.entries(Space.IPV4).stream()
                            .filter(entry -> entry.box().matches(key))
                            .mapToInt(Entry::verdict)
                            .findFirst()
                            .orElse(rules.defaultAction().code()))
                    .toArray();
            assertThat(verdicts[0]).isEqualTo(verdicts[1]);
        });
    }

    @Test
    void aFileThatNeedsNoContextStaysAsItWas() {
        assertThat(RuleFiles.plainestText(parse(CLASSBENCH), ReadOptions.DEFAULTS))
                .isEqualTo(CLASSBENCH);
    }

    @Test
    void denyLinesOfL3fwdDoNotTurnIntoPermitsWhenTheLastRouteGoes() {
        RuleSet rules = RuleList.of(parse(L3FWD), 1).delete(3).toRuleSet();
        assertLoadsAgain(rules);
        assertThat(parse(RulePrinter.listing(rules)).format()).isEqualTo(Format.L3FWD_ACL.toString());
    }

    @Test
    void aSetWithoutRulesLoadsAgain() {
        assertLoadsAgain(RuleList.of(parse(CLASSBENCH), 1).delete(1).delete(1).toRuleSet());
    }

    @Test
    void anyBoxInAnyOrderLoadsAgain() {
        Random random = new Random(1);
        Map<Space, List<Entry>> entries = new EnumMap<>(Space.class);
        for (Space space : Space.values()) {
            entries.put(
                    space,
                    new RandomBoxes(space.family(), 1, true)
                            .boxes(300).stream()
                                    .map(box -> new Entry(box, random.nextInt(6), new Action(random.nextInt(5))))
                                    .toList());
        }
        List<Rule> labels = Collections.nCopies(5, new Rule(1, "match the rule"));
        assertLoadsAgain(new RuleSet("test", "acl", labels, entries, Action.forward(2), List.of()));
    }

    @Test
    void aNewerListingIsRefused() {
        assertThatThrownBy(() -> parse("bitcuts-rules 3\nsomething new\n")).hasMessageContaining("newer");
    }

    @Test
    void aDamagedListingIsReadOrRefusedAndNothingElse() {
        String sound = RulePrinter.listing(parse(CHAINS));
        String alphabet = "0123456789:/-. \nxfr";
        Random random = new Random(1);
        int refused = 0;
        for (int round = 0; round < 500; round++) {
            StringBuilder text = new StringBuilder(sound);
            int at = random.nextInt(text.length());
            text.replace(at, at + random.nextInt(4), "" + alphabet.charAt(random.nextInt(alphabet.length())));
            try {
                parse(text.toString());
            } catch (InputException expected) {
                refused++;
            }
        }
        assertThat(refused).isBetween(100, 499);
    }
}
