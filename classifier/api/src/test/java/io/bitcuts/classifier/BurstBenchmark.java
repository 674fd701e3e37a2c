package io.bitcuts.classifier;

import io.bitcuts.rules.files.RuleFiles;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.leaves.DrawnHeaders;
import io.bitcuts.tables.leaves.RealHeaders;
import io.bitcuts.tables.memory.RawMemory;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.table.BuildOptions;
import io.bitcuts.tables.table.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The public API's rate beside the bare table's, on the same headers. {@code scripts/benchmarks/shares} runs it. */
final class BurstBenchmark {
    private static final int FIELDS = 5;
    private static final int WARM_UP_PASSES = 300;
    private static final int PASSES = 101;
    private static final int LOOKUPS_PER_PASS = 200_000;

    private static long sink;

    private BurstBenchmark() {}

    public static void main(String[] arguments) {
        RuleSet rules = RuleFiles.read(Path.of(arguments[0]), ReadOptions.DEFAULTS);
        try (Classifier classifier = Classifier.builder().load(Path.of(arguments[0]));
                Table table = Algorithm.BITCUTS
                        .builder()
                        .build(Family.IPV4, rules.boxes(Space.IPV4), BuildOptions.DEFAULTS)) {
            for (int count : new int[] {100_032, 4_992}) {
                List<Key> keys = DrawnHeaders.insideRules(rules, RealHeaders.ANY, count, 1);
                int[] fields = keys.stream()
                        .flatMapToInt(key -> IntStream.range(0, FIELDS).map(field -> (int) key.field(field)))
                        .toArray();
                long[] words = keys.stream()
                        .flatMapToLong(key -> LongStream.of(key.word(0), key.word(1)))
                        .toArray();
                Burst burst = new Burst();
                KeyBurst bare = new KeyBurst(Family.IPV4);
                int[] matches = new int[Burst.CAPACITY];
                double[][] mpps = new double[2][PASSES];
                for (int pass = -WARM_UP_PASSES; pass < PASSES; pass++) {
                    mpps[0][Math.max(0, pass)] = mpps(count, first -> throughApi(classifier, burst, fields, first));
                    mpps[1][Math.max(0, pass)] = mpps(count, first -> inTable(table, bare, matches, words, first));
                }
                Arrays.stream(mpps).forEach(Arrays::sort);
                double api = mpps[0][PASSES / 2];
                double internal = mpps[1][PASSES / 2];
                System.out.printf(
                        Locale.ROOT,
                        "%-34s %5.1f Mpps, %.2f of %.1f%n",
                        "Burst on " + count + " headers",
                        api,
                        api / internal,
                        internal);
            }
        }
    }

    private static double mpps(int count, IntConsumer burstFrom) {
        long startNs = System.nanoTime();
        for (int done = 0; done < LOOKUPS_PER_PASS; done += Burst.CAPACITY) {
            burstFrom.accept(done % count);
        }
        return LOOKUPS_PER_PASS * 1e3 / (System.nanoTime() - startNs);
    }

    private static void throughApi(Classifier classifier, Burst burst, int[] fields, int first) {
        burst.clear();
        for (int at = first * FIELDS; at < (first + Burst.CAPACITY) * FIELDS; at += FIELDS) {
            burst.addIpv4(fields[at], fields[at + 1], fields[at + 4], fields[at + 2], fields[at + 3]);
        }
        classifier.classify(burst);
        int sum = 0;
        for (int index = 0; index < Burst.CAPACITY; index++) {
            sum += burst.rule(index);
        }
        sink += sum;
    }

    private static void inTable(Table table, KeyBurst keys, int[] matches, long[] words, int first) {
        keys.size(Burst.CAPACITY);
        long address = keys.address();
        for (int index = 0; index < Burst.CAPACITY; index++) {
            RawMemory.putLong(KeyBurst.wordAddress(address, index, 0), words[2 * (first + index)]);
            RawMemory.putLong(KeyBurst.wordAddress(address, index, 1), words[2 * (first + index) + 1]);
        }
        table.classify(keys, matches);
        int sum = 0;
        for (int match : matches) {
            sum += match;
        }
        sink += sum;
    }
}
