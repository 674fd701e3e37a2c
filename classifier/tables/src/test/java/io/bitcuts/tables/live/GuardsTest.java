package io.bitcuts.tables.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.format.listing.RulePrinter;
import io.bitcuts.rules.guard.AddressSet;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Condition.Recent;
import io.bitcuts.rules.guard.Condition.UnderRate;
import io.bitcuts.rules.guard.ConnectionState;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.guard.Grouping;
import io.bitcuts.rules.guard.Guard;
import io.bitcuts.rules.guard.PacketFields;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.RuleDigest;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.synth.Synth;
import io.bitcuts.tables.guard.GuardMemory;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.policy.CompiledPolicy;
import io.bitcuts.tables.policy.Policy;
import io.bitcuts.tables.table.BuildOptions;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuardsTest {
    private static final Key ONE = Key.ipv4(1, 9, Transport.of(1, 22, Transport.TCP, 2));
    private static final Key OTHER = Key.ipv4(2, 9, Transport.of(1, 22, Transport.TCP, 2));
    private static final Box ALL = Box.all(Family.IPV4);

    private final SplittableRandom random = new SplittableRandom(1);
    private long clockNs = 5_000_000_000L;

    /** Each key's TTL is its index modulo 8. */
    private final PacketFields real = new PacketFields() {
        @Override
        public long get(int index, Field field) {
            return field == Field.LENGTH ? 100 : index % 8;
        }

        @Override
        public long clockNs() {
            return clockNs;
        }

        @Override
        public boolean areReal() {
            return true;
        }
    };

    private static RuleSet rules(Space space, List<Entry> entries) {
        List<Rule> rules = IntStream.rangeClosed(
                        1, entries.stream().mapToInt(Entry::rule).max().orElse(0))
                .mapToObj(line -> new Rule(line, "label " + line))
                .toList();
        return new RuleSet("test", "acl", rules, Map.of(space, entries), Action.DENY, List.of());
    }

    private Entry guardedAtRandom(Entry entry, int oneIn) {
        int low = random.nextInt(8);
        Guard guard = random.nextInt(oneIn) == 0
                ? new Guard(List.of(Condition.between(Field.TTL, low, low + random.nextInt(3))))
                : null;
        return new Entry(entry.box(), entry.verdict(), guard);
    }

    @ParameterizedTest
    @CsvSource({"IPV4, 1, 400", "IPV4, 10, 3000", "IPV6, 3, 200"})
    void givesTheFirstEntryWhoseBoxAndGuardHoldThroughEdits(Family family, int oneIn, int size) {
        Space space = Space.whole(family);
        List<Entry> plain = Synth.rules(Synth.Kind.FW, family, size, 1).entries(space);
        List<Entry> entries =
                new ArrayList<>(List.of(guardedAtRandom(new Entry(Box.all(family), 1, Action.PERMIT), 1)));
        plain.forEach(entry -> entries.add(guardedAtRandom(entry.withRule(entry.rule() + 1), oneIn)));
        LivePolicy policy = LivePolicy.build(
                RuleList.of(rules(space, entries), 1), Algorithm.BITCUTS, BuildOptions.DEFAULTS, new GuardMemory());
        for (int edit = 0; edit < 60; edit++) {
            RuleList list = policy.rules();
            KeyBurst keys = new KeyBurst(family);
            keys.fields(real);
            random.ints(KeyBurst.CAPACITY, 0, plain.size())
                    .forEach(at -> keys.add(Region.of(plain.get(at).box()).sample(random)));
            int[] verdicts = new int[KeyBurst.CAPACITY];
            policy.decide(space, keys, verdicts);
            for (int index = 0; index < keys.size(); index++) {
                assertThat(verdicts[index]).isEqualTo(scan(list.entries(space), keys.key(index), index % 8));
            }
            Entry added =
                    guardedAtRandom(plain.get(random.nextInt(plain.size())).withRule(1), 2);
            int position = 1 + random.nextInt(edit > 50 ? 2 : list.size());
            policy = policy.edited(
                    random.nextBoolean() ? list.delete(position) : list.insert(position, rules(space, List.of(added))));
        }
        policy.closeBase();
    }

    private static int scan(LiveEntry[] entries, Key key, int ttl) {
        for (LiveEntry entry : entries) {
            Condition.Span span = entry.guard() == null
                    ? new Condition.Span(0, 255)
                    : ((Condition.Within) entry.guard().conditions().getFirst())
                            .spans()
                            .getFirst();
            if (entry.box().matches(key) && ttl >= span.low() && ttl <= span.high()) {
                return entry.verdict();
            }
        }
        return Verdict.of(Verdict.NO_RULE, Action.DENY);
    }

    private static CompiledPolicy policy(GuardMemory memory, Entry... entries) {
        return CompiledPolicy.compile(
                rules(Space.IPV4, List.of(entries)), Algorithm.BITCUTS, BuildOptions.DEFAULTS, memory);
    }

    private static Entry permit(int rule, Condition... conditions) {
        return new Entry(ALL, rule, Action.PERMIT, Guard.of(List.of(conditions)));
    }

    private long permitted(Policy policy, Key key, int tries) {
        return IntStream.range(0, tries)
                .filter(_ ->
                        Verdict.action(policy.decide(Space.IPV4, key, real)).passes())
                .count();
    }

    @ParameterizedTest
    @CsvSource({"184, 1", "187, 1", "188, 3", "0, 2", "65720, 1", "-2, 2"})
    void aListThatMostlyTestsOneFieldHonoursItsMasksAndUnknownValues(long value, int rule) {
        PacketFields fields = new PacketFields() {
            @Override
            public long get(int index, Field field) {
                return value;
            }

            @Override
            public long clockNs() {
                return 0;
            }

            @Override
            public boolean areReal() {
                return true;
            }
        };
        try (CompiledPolicy policy = policy(
                new GuardMemory(),
                new Entry(ALL, 1, Action.DENY, Guard.of(List.of(Condition.masked(Field.TOS, 184, 0xFC)))),
                permit(2, Condition.between(Field.TOS, 0, 7)),
                permit(3))) {
            assertThat(Verdict.rule(policy.decide(Space.IPV4, ONE, fields))).isEqualTo(rule);
        }
    }

    @Test
    void aSetThatIsFetchedAheadSpendsNoTokenForIt() {
        AddressSet even = AddressSet.of(IntStream.range(0, 40_000)
                .mapToObj(at -> Network.prefix(Address.ipv4(2L * at), 32))
                .toList());
        Entry limited =
                permit(1, new Condition.InSet("even", false), new UnderRate("a", 1, 1, 4, false, Grouping.TOGETHER));
        RuleSet rules = new RuleSet(
                "test",
                "acl",
                List.of(new Rule(1, "label")),
                Map.of(Space.IPV4, List.of(limited)),
                Action.DENY,
                List.of(),
                Map.of("even", even));
        try (CompiledPolicy policy = CompiledPolicy.compile(rules, Algorithm.BITCUTS, BuildOptions.DEFAULTS)) {
            assertThat(permitted(policy, ONE, 9)).isZero();
            assertThat(permitted(policy, OTHER, 9)).isEqualTo(4);
        }
    }

    @Test
    void aLimitOnAJumpSpendsOneTokenHoweverManyEntriesFollow() {
        Guard jump = Guard.goingOn(
                List.of(new UnderRate("a", 10, 1, 5, false, Grouping.TOGETHER), new Condition.SetFlag(3, true)));
        try (CompiledPolicy policy = policy(
                new GuardMemory(),
                new Entry(ALL, 1, Action.DENY, jump),
                new Entry(ALL, 1, Action.DENY, jump),
                permit(2, new Condition.HasFlag(3), Condition.between(Field.TTL, 9, 9)),
                permit(3, new Condition.HasFlag(3)))) {
            assertThat(permitted(policy, ONE, 20)).isEqualTo(5);
            clockNs += 250_000_000;
            assertThat(permitted(policy, ONE, 20)).isEqualTo(2);
            assertThat(Verdict.rule(policy.decide(Space.IPV4, ONE)))
                    .as("a header that is only tried")
                    .isEqualTo(3);
        }
    }

    @Test
    void eachSourceHasItsBucketWhichOutlivesARebuildAndAFlood() {
        GuardMemory memory = new GuardMemory();
        Entry limited = permit(1, new UnderRate("a", 100, 1, 350, true, Grouping.BY_SOURCE));
        try (CompiledPolicy first = policy(memory, limited);
                CompiledPolicy second = policy(memory, limited)) {
            assertThat(permitted(first, ONE, 9)).isEqualTo(3);
            IntStream.range(10, 200_000).forEach(source -> permitted(first, Key.ipv4(source, 9, 0), 1));
            assertThat(permitted(second, ONE, 9)).isZero();
            assertThat(permitted(second, OTHER, 9)).isEqualTo(3);
        }
    }

    @Test
    void threadsShareOneLimit() throws InterruptedException {
        try (CompiledPolicy policy =
                policy(new GuardMemory(), permit(1, new UnderRate("a", 1, 1, 30_000, false, Grouping.TOGETHER)))) {
            LongAdder passed = new LongAdder();
            Runnable worker = () -> passed.add(permitted(policy, ONE, 25_000));
            Thread other = Thread.ofPlatform().start(worker);
            worker.run();
            other.join();
            assertThat(passed.sum()).isEqualTo(30_000);
        }
    }

    @Test
    void aRecentListCountsHitsWithinItsSecondsInTheOrderOfABurst() {
        Guard note = Guard.goingOn(List.of(new Recent("ssh", Recent.Verb.SET, false, 0, 0, Grouping.BY_SOURCE)));
        Guard often = Guard.of(List.of(new Recent("ssh", Recent.Verb.UPDATE, false, 60, 4, Grouping.BY_SOURCE)));
        try (CompiledPolicy policy = policy(
                new GuardMemory(),
                new Entry(ALL, 1, Action.DENY, note),
                new Entry(ALL, 2, Action.DENY, often),
                permit(3))) {
            KeyBurst keys = new KeyBurst(Family.IPV4);
            keys.fields(real);
            List.of(ONE, ONE, ONE, ONE, OTHER, ONE).forEach(keys::add);
            int[] verdicts = new int[keys.size()];
            policy.decide(Space.IPV4, keys, verdicts);
            assertThat(Arrays.stream(verdicts).map(Verdict::rule)).containsExactly(3, 3, 3, 2, 3, 2);
            clockNs += 61_000_000_000L;
            assertThat(permitted(policy, ONE, 9)).isEqualTo(3);
        }
    }

    @ParameterizedTest
    @CsvSource({"IPV4, 0", "IPV4, 3000", "IPV6, 500"})
    void aSetCoversWhatItsMembersCoverThroughChanges(Family family, int size) {
        List<Network> members = new ArrayList<>(
                Stream.generate(() -> prefix(family, 12)).limit(size).distinct().toList());
        AddressSet set = AddressSet.of(members);
        for (int change = 0; change < 200; change++) {
            Network changed = change % 3 == 2
                    ? members.get(change % 2 == 0 ? members.size() - 1 : random.nextInt(members.size()))
                    : prefix(family, 0);
            members.remove(changed);
            set = change % 3 == 2 ? set.without(List.of(changed)) : set.with(List.of(changed));
            if (change % 3 != 2) {
                members.add(changed);
            }
            for (Address address : List.of(
                    changed.value(),
                    changed.last(),
                    prefix(family, 0).last(),
                    prefix(family, 20).value())) {
                assertThat(set.covers(family, address.high(), address.low()))
                        .isEqualTo(members.stream()
                                .anyMatch(member -> address.and(member.mask()).equals(member.value())));
            }
        }
        assertThat(set).isEqualTo(AddressSet.of(members));
    }

    private Network prefix(Family family, int shortest) {
        Address address = new Address(family, random.nextLong(), random.nextLong());
        return Network.prefix(
                address, random.nextInt(shortest, random.nextInt(4) == 0 ? family.addressBits() + 1 : 25));
    }

    @Test
    void aListingHoldsEveryKindOfCondition() {
        Entry entry = permit(
                1,
                Condition.masked(Field.TOS, 0xB8, 0xFC),
                Condition.inState(Set.of(ConnectionState.NEW, ConnectionState.INVALID)),
                Condition.not(new Condition.InSet("bad hosts #1", true)),
                new Condition.SetMark(0xFF, 3),
                new Condition.SetFlag(1, false),
                new Condition.HasFlag(2),
                new Condition.Untrack(),
                new UnderRate("", 1, 60, 5, true, new Grouping(24, 0, true, false)),
                new Recent("(", Recent.Verb.REMOVE, true, 9, 2, Grouping.BY_DESTINATION),
                new Condition.ConnectionsAbove("é", 7, Grouping.TOGETHER),
                Guard.NEVER);
        RuleSet rules = new RuleSet(
                "test",
                "acl",
                List.of(new Rule(1, "label")),
                Map.of(Space.IPV4, List.of(entry)),
                Action.DENY,
                List.of(),
                Map.of(
                        "bad hosts #1",
                        AddressSet.of(List.of(Network.parse("192.0.2.0/24"), Network.parse("2001:db8::1"))),
                        "none",
                        AddressSet.of(List.of())));
        RuleSet read = RuleFiles.parse("test", RulePrinter.listing(rules), ReadOptions.DEFAULTS);
        assertThat(read.entries(Space.IPV4)).containsExactly(entry);
        assertThat(read.sets()).isEqualTo(rules.sets());
        assertThat(RuleDigest.of(read))
                .isEqualTo(RuleDigest.of(rules))
                .isNotEqualTo(RuleDigest.of(rules(Space.IPV4, List.of(permit(1)))));
    }

    @Test
    void timesFollowTheCalendar() {
        LocalDate.of(1999, 12, 1).datesUntil(LocalDate.of(2101, 1, 1)).forEach(day -> {
            long second = day.toEpochDay() * 86_400 + 7;
            assertThat(Field.DAY_OF_MONTH.at(second)).isEqualTo(day.getDayOfMonth());
            assertThat(Field.SECOND_OF_WEEK.at(second))
                    .isEqualTo(day.getDayOfWeek().ordinal() * 86_400L + 7);
        });
    }
}
