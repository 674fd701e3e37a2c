package io.bitcuts.rules.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.text.TextLines;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleCheckTest {
    private static List<DeadRule> findings(String text) {
        ChainFlow flow = new ChainFlow();
        RuleSet rules = RuleFiles.read(TextLines.of("f", text), ReadOptions.DEFAULTS, flow);
        return RuleCheck.run(rules, flow).findings();
    }

    /** The rules tell apart only 8 sources, 4 destinations and 6 values of each port, so all headers can be tried. */
    @Test
    void agreesWithTryingEveryHeader() {
        int coveredJointly = 0;
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed);
            String text = IntStream.range(0, 10 + 2 * seed)
                    .mapToObj(_ -> randomRule(random))
                    .collect(Collectors.joining("\n"));
            RuleSet rules = RuleFiles.parse("f", text, ReadOptions.DEFAULTS);
            Map<Integer, Set<Integer>> takers = takersOfEachRule(rules.entries(Space.IPV4));
            takers.entrySet().removeIf(rule -> rule.getValue().contains(rule.getKey()));

            List<DeadRule> findings = findings(text);
            assertThat(findings.stream().map(DeadRule::rule)).as(text).containsExactlyElementsOf(takers.keySet());
            for (DeadRule finding : findings) {
                assertThat(finding.coveredBy()).containsExactlyElementsOf(takers.get(finding.rule()));
                String own = rules.rule(finding.rule()).text().substring(0, 4);
                assertThat(finding.differing())
                        .isEqualTo(finding.coveredBy().stream()
                                .filter(rule -> !rules.rule(rule).text().startsWith(own))
                                .toList());
                coveredJointly += finding.coveredBy().size() > 1 ? 1 : 0;
            }
        }
        assertThat(coveredJointly).isGreaterThan(500);
    }

    private static String randomRule(Random random) {
        int low = random.nextInt(6);
        return "%s tcp 0.0.0.%d 0.0.0.%d range %d %d 0.0.0.%d 0.0.0.%d eq %d %d"
                .formatted(
                        random.nextBoolean() ? "permit" : "deny",
                        random.nextInt(8),
                        random.nextInt(8),
                        low,
                        random.nextInt(low, 6),
                        random.nextInt(4),
                        random.nextInt(4),
                        random.nextInt(6),
                        random.nextInt(6));
    }

    private static Map<Integer, Set<Integer>> takersOfEachRule(List<Entry> entries) {
        Map<Integer, Set<Integer>> takers = new TreeMap<>();
        for (int header = 0; header < 32 * 36; header++) {
            Key key = Key.ipv4(header % 8, header / 8 % 4, Transport.of(header / 32 % 6, header / 192, 6, 0));
            List<Entry> matching =
                    entries.stream().filter(entry -> entry.box().matches(key)).toList();
            matching.forEach(entry -> takers.computeIfAbsent(entry.rule(), _ -> new TreeSet<>())
                    .add(matching.getFirst().rule()));
        }
        return takers;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            deny ip any any dscp ef           | permit ip any any                  | false
            deny ip any any                   | permit ip any any dscp ef          | true
            deny ip any any dscp ef           | permit tcp any any ttl 1 dscp ef   | true
            deny ip any any dscp ef ttl 1     | permit tcp any any dscp ef         | false
            deny ip any any ttl lt 9          | permit ip any any ttl lt 5         | true
            deny ip any any ttl lt 5          | permit ip any any ttl lt 9         | false
            deny ip any any precedence 5      | permit ip any any tos 5            | false
            deny ip any any over 5/second     | deny ip any any over 5/second      | false
            deny ip object-group A any        | permit tcp object-group A any      | true
            deny ip object-group A any        | permit tcp any object-group A      | false
            deny ip object-group A any        | permit tcp host 10.0.0.1 any       | false
            """)
    void aGuardCoversOnlyWhereItMustHold(String first, String second, boolean covered) {
        assertThat(findings("object-group network A\n host 10.0.0.1\n" + first + "\n" + second))
                .map(DeadRule::coveredBy)
                .isEqualTo(covered ? List.of(List.of(1)) : List.of());
    }

    @Test
    void noticesAGapOfOneHeader() {
        String all = "deny ipv6 ::/1 any\npermit tcp 8000::/1 any lt 500\npermit tcp 8000::/1 any gt ";
        assertThat(findings(all + "500\npermit tcp any any")).isEmpty();
        assertThat(findings(all + "499\npermit tcp any any"))
                .containsExactly(new DeadRule(4, Action.PERMIT, List.of(1, 2, 3), false, List.of(1), List.of(), false));
    }

    @Test
    void saysWhenOnlyLaterFragmentsGetThrough() {
        List<DeadRule> findings = findings("""
                deny tcp any any eq 80
                permit tcp host 10.0.0.1 any eq 80
                deny ip any any fragments
                deny udp any any fragments
                """);
        assertThat(findings)
                .containsExactly(
                        new DeadRule(2, Action.PERMIT, List.of(1), false, List.of(1), List.of(), true),
                        new DeadRule(4, Action.DENY, List.of(3), false, List.of(), List.of(), false));
    }

    @Test
    void followsChains() {
        List<DeadRule> findings = findings("""
                -P INPUT DROP
                -N web
                -N unused
                -A INPUT -p tcp -j web
                -A INPUT -p tcp -j ACCEPT
                -A INPUT -p tcp -j LOG
                -A INPUT -j LOG
                -A web -s 10.0.0.0/8 -j RETURN
                -A web -s 10.1.0.0/16 -j DROP
                -A web -p udp -j DROP
                -A web -j DROP
                -A unused -j DROP
                """);
        assertThat(findings)
                .containsExactly(
                        new DeadRule(3, null, List.of(2, 8), false, List.of(), List.of(), false),
                        new DeadRule(6, null, List.of(), false, List.of(), List.of(5), false),
                        new DeadRule(7, null, List.of(), false, List.of(), List.of(5), false));
    }

    @Test
    void findsADifferingActionBeyondThoseThatItNames() {
        String ports = IntStream.range(0, 1500)
                .mapToObj(port -> (port == 1400 ? "deny" : "permit") + " tcp any any eq " + port + "\n")
                .collect(Collectors.joining());
        DeadRule finding = findings(ports + "permit tcp any any lt 1500").getFirst();
        assertThat(finding.moreCovering()).isTrue();
        assertThat(finding.differing()).containsExactly(1401);
    }
}
