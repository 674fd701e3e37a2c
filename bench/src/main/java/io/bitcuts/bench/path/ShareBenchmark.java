package io.bitcuts.bench.path;

import io.bitcuts.dataplane.worker.Assignment;
import io.bitcuts.dataplane.worker.WorkerRuleCounters;
import io.bitcuts.ports.packet.SampleFrames;
import io.bitcuts.ports.replay.ReplayPort;
import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.guard.AddressSet;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.guard.Guard;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.Region;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Directions;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.shim.HugePages;
import io.bitcuts.shim.JitWatch;
import io.bitcuts.tables.guard.GuardMemory;
import io.bitcuts.tables.leaves.RealHeaders;
import io.bitcuts.tables.live.Edit;
import io.bitcuts.tables.live.LivePolicy;
import io.bitcuts.tables.live.LiveRules;
import io.bitcuts.tables.live.RuleList;
import io.bitcuts.tables.live.SetEdit;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.table.BuildOptions;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What edits, guards and sets cost one worker on the replay port, as a share of its rate without them. The two run in
 * alternating slices. {@code scripts/benchmarks/shares} runs it.
 */
public final class ShareBenchmark {
    private static final int HEADERS = 20_000;
    private static final int SLICES = 101;
    private static final int QUIET_SLICES = 100;
    private static final int MOST_WARM_UP_SLICES = 5_000;
    private static final int EDITS = 200;
    private static final int DSCP_RULES = 1_000;
    private static final int DSCP_VALUES = 8;
    private static final int TOS_OFFSET = 15;
    private static final int PREFIXES = 1_000_000;
    private static final int SET_RULES = 10;
    private static final Box ALL = Box.all(Family.IPV4);

    private final SplittableRandom random = new SplittableRandom(1);

    private ShareBenchmark() {}

    /** Takes a file of IPv4 rules. */
    public static void main(String[] arguments) {
        RuleSet rules = RuleFiles.read(Path.of(arguments[0]), ReadOptions.DEFAULTS);
        ShareBenchmark benchmark = new ShareBenchmark();
        benchmark.edits(rules);
        benchmark.dscp(rules.entries(Space.IPV4).stream().limit(DSCP_RULES).toList());
        benchmark.sets();
    }

    private void edits(RuleSet rules) {
        List<byte[]> frames = inside(rules.entries(Space.IPV4));
        LiveRules live = unmerged(rules);
        LivePolicy fresh = live.policy();
        for (int edit = 0; edit < EDITS; edit++) {
            int position = 1 + random.nextInt(live.rules().size());
            Edit change = edit % 2 == 0
                    ? Edit.delete(position)
                    : Edit.insert(
                            position,
                            rules.rule(1 + random.nextInt(rules.rules().size())).text());
            live.edit(change.applyTo(live.rules()), () -> {});
        }
        race(EDITS + " edits pending", frames, fresh, live.policy());
        LiveRules limited = unmerged(rules);
        limited.edit(
                Edit.insert(1, "deny ip any any over 1000000/second per-source").applyTo(limited.rules()), () -> {});
        race("a limit on each source in front", frames, fresh, limited.policy());
    }

    /** Every rule tests the DSCP that its own headers have. */
    private void dscp(List<Entry> plain) {
        List<Entry> guarded = plain.stream()
                .map(entry -> new Entry(
                        entry.box(), entry.verdict(), Guard.of(List.of(Condition.masked(Field.TOS, tos(entry), 0xFC)))))
                .toList();
        race(
                "DSCP in each of " + plain.size() + " rules",
                inside(plain),
                policy(plain, Map.of()).policy(),
                policy(guarded, Map.of()).policy());
    }

    private static byte tos(Entry entry) {
        return (byte) (entry.rule() % DSCP_VALUES << 2);
    }

    /** Ten rules that each test the set for a tenth of the ports. */
    private void sets() {
        List<Network> prefixes = Stream.generate(this::prefix).limit(PREFIXES).toList();
        List<Entry> list = IntStream.range(0, PREFIXES)
                .mapToObj(at -> new Entry(prefixes.get(at).asSource(ALL), at + 1, Action.DENY))
                .toList();
        Guard member = Guard.of(List.of(new Condition.InSet("blocked", false)));
        List<Entry> users = IntStream.range(0, SET_RULES)
                .mapToObj(at -> new Entry(
                        ALL.withRange(
                                Family.IPV4.destinationPortField(),
                                at * 65_536 / SET_RULES,
                                (at + 1) * 65_536 / SET_RULES - 1),
                        at + 1,
                        Action.DENY,
                        member))
                .toList();
        LiveRules withSet = policy(users, Map.of("blocked", AddressSet.of(prefixes)));
        LivePolicy alone = policy(list, Map.of()).policy();
        race("a set of a million in ten rules", inside(list), alone, withSet.policy());
        double[] changeMs = new double[SLICES];
        for (int change = 0; change < SLICES; change++) {
            long startNs = System.nanoTime();
            SetEdit edit = new SetEdit(true, "blocked", List.of(prefix()));
            withSet.changeSets(
                    edit.applyTo(Directions.both(withSet.rules()), _ -> {}).forward());
            changeMs[change] = (System.nanoTime() - startNs) / 1e6;
        }
        System.out.printf(
                Locale.ROOT,
                "  %.1f MB of tables, and %.1f for the list; adding a member takes %.2f ms%n",
                withSet.policy().bytes() / 1e6,
                alone.bytes() / 1e6,
                StageTimer.median(changeMs));
    }

    private Network prefix() {
        return Network.prefix(Address.ipv4(random.nextLong(1L << Integer.SIZE)), random.nextInt(22, 33));
    }

    private List<byte[]> inside(List<Entry> entries) {
        return random.ints(HEADERS, 0, entries.size())
                .mapToObj(entries::get)
                .map(entry -> {
                    Key key = Region.of(entry.box()).sample(random);
                    byte[] frame = SampleFrames.plain(Objects.requireNonNullElse(RealHeaders.ANY.nearest(key), key));
                    frame[TOS_OFFSET] = tos(entry);
                    return frame;
                })
                .toList();
    }

    private static LiveRules policy(List<Entry> entries, Map<String, AddressSet> sets) {
        List<Rule> rules = Collections.nCopies(entries.getLast().rule(), new Rule(1, ""));
        return unmerged(
                new RuleSet("made up", "acl", rules, Map.of(Space.IPV4, entries), Action.PERMIT, List.of(), sets));
    }

    /** Its edits stay pending. */
    private static LiveRules unmerged(RuleSet rules) {
        return new LiveRules(
                RuleList.of(rules, 1),
                Algorithm.BITCUTS,
                BuildOptions.DEFAULTS.withAllocator(HugePages::allocate),
                System.err::println,
                new GuardMemory(),
                () -> new CompletableFuture<Void>().join());
    }

    private static void race(String name, List<byte[]> frames, LivePolicy without, LivePolicy with) {
        Runnable first = worker(frames, without);
        Runnable second = worker(frames, with);
        JitWatch jit = new JitWatch();
        for (int slice = 0, quiet = 0; slice < MOST_WARM_UP_SLICES && quiet < QUIET_SLICES; slice++) {
            StageTimer.nsPerFrame(slice % 2 == 0 ? first : second);
            quiet = jit.quiet() ? quiet + 1 : 0;
        }
        double[] firstNs = new double[SLICES];
        double[] secondNs = new double[SLICES];
        for (int slice = 0; slice < SLICES; slice++) {
            firstNs[slice] = StageTimer.nsPerFrame(first);
            secondNs[slice] = StageTimer.nsPerFrame(second);
        }
        double before = 1e3 / StageTimer.median(firstNs);
        double after = 1e3 / StageTimer.median(secondNs);
        System.out.printf(Locale.ROOT, "%-34s %5.1f Mpps, %.2f of %.1f%n", name, after, after / before, before);
    }

    private static Runnable worker(List<byte[]> frames, LivePolicy policy) {
        Assignment rules =
                new Assignment(policy, new WorkerRuleCounters(policy.rules().slotLimit()));
        return StageTimer.worker(ReplayPort.of("headers", frames, 1), rules)::doWork;
    }
}
