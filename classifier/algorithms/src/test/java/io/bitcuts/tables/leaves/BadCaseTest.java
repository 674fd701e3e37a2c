package io.bitcuts.tables.leaves;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.RandomBoxes;
import io.bitcuts.rules.header.Region;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.synth.Synth;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class BadCaseTest {
    @ParameterizedTest
    @CsvSource({
        "bitcuts, ACL, IPV4",
        "bitcuts, FW, IPV4",
        "bitcuts, IPC, IPV6",
        "bitcuts-paper, ACL, IPV4",
        "hypersplit, FW, IPV4",
        "precuts, IPC, IPV4",
        "tss, ACL, IPV4",
        "linear, ACL, IPV6"
    })
    void visitsEveryLeafThatRealHeadersReach(String name, Synth.Kind kind, Family family) {
        RuleSet rules = Synth.rules(kind, family, 400, 1);
        try (CompiledPolicy policy = CompiledPolicy.compile(rules, Algorithm.named(name), BuildOptions.DEFAULTS)) {
            Table table = policy.table(Space.whole(family));
            BadCase badCase = BadCase.of(policy, 1);
            Set<Long> all = new HashSet<>();
            table.forEachLeaf(leaf -> all.add(leaf.id()));

            assertThat(badCase.leaves()).isEqualTo(all.size());
            assertThat(badCase.headers()).hasSize((int) (all.size() - badCase.unreachable()));
            assertThat(badCase.headers()).extracting(LeafHeader::leaf).doesNotHaveDuplicates();
            for (LeafHeader header : badCase.headers()) {
                assertThat(RealHeaders.ANY.nearest(header.key())).isEqualTo(header.key());
                assertThat(table.probe(header.key()).leaves()).contains(header.leaf());
                assertThat(table.probe(header.key()).accesses()).isEqualTo(header.accesses());
            }

            List<Key> others = new ArrayList<>(DrawnHeaders.insideRules(rules, RealHeaders.ANY, 20_000, 2));
            others.addAll(DrawnHeaders.random(rules, RealHeaders.ANY, 20_000, 2));
            Set<Long> missed = reached(table, others);
            missed.removeAll(reached(table, badCase.keys()));
            assertThat(missed).isEmpty();
            assertThat(BadCase.of(policy, 1)).isEqualTo(badCase);
        }
    }

    private static Set<Long> reached(Table table, List<Key> keys) {
        Set<Long> leaves = new HashSet<>();
        keys.forEach(key -> Arrays.stream(table.probe(key).leaves()).forEach(leaves::add));
        return leaves;
    }

    @Test
    void countsLeavesThatOnlyImpossibleHeadersReach() {
        Family family = Family.IPV4;
        Box icmp = Box.all(family).withBits(family.protocolField(), Transport.ICMP, 0xFF);
        List<Box> boxes = new ArrayList<>();
        for (int protocol = 40; protocol < 100; protocol++) {
            for (int port = 0; port < 20; port++) {
                boxes.add(icmp.withBits(family.protocolField(), protocol, 0xFF)
                        .withRange(family.destinationPortField(), port, port));
            }
        }
        try (Table table = Algorithm.named("hypersplit").builder().build(family, boxes, BuildOptions.DEFAULTS)) {
            BadCase badCase = BadCase.of(table, boxes, 1);
            assertThat(badCase.unreachable()).isPositive().isLessThan(badCase.leaves());
            assertThat(badCase.keys()).allMatch(key -> key.equals(RealHeaders.ANY.nearest(key)));
        }
    }

    @Test
    void findsNoRealHeaderWhereThereIsNone() {
        Family family = Family.IPV6;
        SplittableRandom random = new SplittableRandom(1);
        Box routingHeader = Box.all(family).withBits(family.protocolField(), 43, 0xFF);
        Box udpWithFlags = routingHeader
                .withBits(family.protocolField(), Transport.UDP, 0xFF)
                .withBits(family.detailField(), 2, 2);
        Box icmpWithPort = routingHeader
                .withBits(family.protocolField(), Transport.ICMPV6, 0xFF)
                .withRange(family.sourcePortField(), 1, 9);
        for (Box box : List.of(routingHeader, udpWithFlags, icmpWithPort)) {
            assertThat(RealHeaders.ANY.draw(Region.of(box), random)).isNull();
        }
        Box tcp = routingHeader.withBits(family.protocolField(), Transport.TCP, 0xFF);
        assertThat(RealHeaders.UDP.draw(Region.of(tcp), random)).isNull();
        assertThat(RealHeaders.TCP.draw(Region.of(tcp), random)).matches(tcp::matches);
    }

    @Test
    void worstCaseHasTheCostliestHeaders() {
        Key key = Key.ipv4(1, 2, 0);
        List<LeafHeader> headers = IntStream.range(0, 1000)
                .mapToObj(leaf -> new LeafHeader(key, 0, leaf, leaf % 10))
                .toList();
        assertThat(new BadCase(headers, 1000, 0).worstCase().headers())
                .hasSize(100)
                .allMatch(header -> header.accesses() == 9);
        assertThat(new BadCase(headers.subList(0, 10), 10, 0).worstCase().headers())
                .extracting(LeafHeader::accesses)
                .containsExactly(9, 8);
    }

    @Test
    void drawsInsideEveryRule() {
        RuleSet rules = Synth.rules(Synth.Kind.ACL, Family.IPV4, 300, 1);
        List<Key> keys = DrawnHeaders.insideRules(rules, RealHeaders.ANY, 300, 1);
        assertThat(rules.boxes(Space.IPV4)).allMatch(box -> keys.stream().anyMatch(box::matches));
        assertThat(Arrays.stream(BatchScan.verdicts(rules, keys)).map(Verdict::rule))
                .doesNotContain(Verdict.NO_RULE);
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void batchScanAgreesWithThePlainScan(Family family) {
        for (int seed = 0; seed < 12; seed++) {
            RandomBoxes random = new RandomBoxes(family, seed, seed % 2 == 1);
            List<Box> boxes = new ArrayList<>(Synth.rules(Synth.Kind.values()[seed % 3], family, 60 * seed + 1, seed)
                    .boxes(Space.whole(family)));
            boxes.addAll(boxes.size() / 2, random.boxes(10 * seed));
            List<Key> keys = random.keys(boxes, 2000);
            assertThat(BatchScan.firstMatches(family, boxes, keys))
                    .isEqualTo(keys.stream()
                            .mapToInt(key -> RandomBoxes.firstMatch(boxes, key))
                            .toArray());
        }
    }
}
