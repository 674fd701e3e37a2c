package io.bitcuts.bench.compare;

import io.bitcuts.bench.run.FileNames;
import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.tables.leaves.BatchScan;
import io.bitcuts.tables.leaves.DrawnHeaders;
import io.bitcuts.tables.leaves.RealHeaders;
import io.bitcuts.text.Text;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What all competitors are given: the rules of one file for whole packets of one IP version. */
public record BenchmarkSet(
        String name,
        RuleSet rules,
        Family family,
        List<Box> boxes,
        @Nullable Trace trace) {
    private static final int DRAWN_HEADERS = 100_000;

    /** Headers, with the answers of the linear scan. */
    record AnswerSet(List<Key> keys, int[] answers) {
        /** Repeats these to the length of a drawn trace, in no cycle that a branch predictor could learn. */
        AnswerSet shuffledToLength(long seed) {
            int length = keys.size() * Math.ceilDiv(DRAWN_HEADERS, keys.size());
            List<Integer> order = new ArrayList<>(
                    IntStream.range(0, length).mapToObj(at -> at % keys.size()).toList());
            Collections.shuffle(order, new Random(seed));
            return new AnswerSet(
                    order.stream().map(keys::get).toList(),
                    order.stream().mapToInt(at -> answers[at]).toArray());
        }

        long countWrong(int[] given) {
            return IntStream.range(0, answers.length)
                    .filter(index -> index >= given.length || given[index] != answers[index])
                    .count();
        }
    }

    /** A set for each file, of which a repeated one counts once. */
    public static List<BenchmarkSet> ofFiles(
            List<Path> files, Function<Path, RuleSet> reader, @Nullable Path traceFile, PrintWriter err) {
        List<Path> distinct = files.stream().distinct().toList();
        Trace trace = traceFile == null ? null : Trace.read(traceFile);
        return distinct.stream()
                .map(file -> of(FileNames.among(distinct, file), reader.apply(file), trace, err))
                .toList();
    }

    /** Takes the IP version that most of the trace has, or without a trace, most of the rules. */
    public static BenchmarkSet of(String name, RuleSet rules, @Nullable Trace trace, PrintWriter err) {
        long ipv4 = weight(Family.IPV4, rules, trace);
        long ipv6 = weight(Family.IPV6, rules, trace);
        Family family = ipv6 > ipv4 ? Family.IPV6 : Family.IPV4;
        if (ipv4 + ipv6 == 0) {
            throw new InputException(
                    trace == null
                            ? name + ": no rules to compare algorithms on"
                            : trace.name() + ": no header is of an IP version that " + name + " has rules for");
        }
        boolean partial = trace == null
                ? ipv4 > 0 && ipv6 > 0
                : trace.keys(family).size() < trace.keys().size();
        BenchmarkSet set = new BenchmarkSet(name, rules, family, rules.boxes(Space.whole(family)), trace);
        if (partial) {
            String kept = set.version() + (trace == null ? " rules" : " headers of the trace");
            err.println("bitcuts: warning: " + Text.printable(name) + ": only the " + kept + " are measured");
        }
        if (rules.conditions().findAny().isPresent()) {
            err.println(
                    "bitcuts: warning: " + Text.printable(name)
                            + ": only the table lookup is measured, without the conditions that run after it, such as sets and limits");
        }
        return set;
    }

    private static long weight(Family family, RuleSet rules, @Nullable Trace trace) {
        int entries = rules.entries(Space.whole(family)).size();
        return trace == null || entries == 0 ? entries : trace.keys(family).size();
    }

    String version() {
        return family == Family.IPV4 ? "IPv4" : "IPv6";
    }

    /** The trace that all competitors share. */
    public AnswerSet commonTrace(long seed) {
        if (trace != null) {
            return answerSet(trace.keys(family));
        }
        Space space = Space.whole(family);
        RuleSet oneFamily = new RuleSet(
                name,
                rules.format(),
                rules.rules(),
                Map.of(space, rules.entries(space)),
                rules.defaultAction(),
                List.of());
        List<Key> inside = DrawnHeaders.insideRules(oneFamily, RealHeaders.ANY, DRAWN_HEADERS, seed);
        if (inside.isEmpty()) {
            throw new InputException(name + ": no real header fits any rule; name some with --trace");
        }
        return answerSet(inside);
    }

    AnswerSet answerSet(List<Key> keys) {
        return new AnswerSet(keys, BatchScan.firstMatches(family, boxes, keys));
    }
}
