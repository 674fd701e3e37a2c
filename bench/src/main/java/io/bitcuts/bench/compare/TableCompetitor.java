package io.bitcuts.bench.compare;

import io.bitcuts.algorithms.updatable.UpdatableTable;
import io.bitcuts.bench.compare.BenchmarkSet.AnswerSet;
import io.bitcuts.bench.lookup.LookupTimer;
import io.bitcuts.reports.page.Quartiles;
import io.bitcuts.rules.header.Key;
import io.bitcuts.tables.leaves.BadCase;
import io.bitcuts.tables.table.CannotBuildException;
import io.bitcuts.tables.table.Table;
import java.time.Duration;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One of our own algorithms. */
public final class TableCompetitor implements Competitor {
    private static final int MOST_BUILDS = 16;
    /** A build is repeated until this much time is spent. One that takes longer has warmed the JVM by itself. */
    private static final double BUILD_SECONDS = 2;

    private static final int FEW_HEADERS = 256;
    private static final int MOST_BAD_CASE_DRAWS = 64;

    private record Series(AnswerSet answerSet, LookupTimer timer, List<Double> mpps) {}

    private final ResultRow row;
    private final BenchmarkSet set;
    private final AnswerSet trace;
    private final List<Series> allSeries = new ArrayList<>();
    private @Nullable Table table;
    private @Nullable ComparePlan updatePlan;

    public TableCompetitor(ResultRow row, BenchmarkSet set, AnswerSet trace) {
        this.row = row;
        this.set = set;
        this.trace = trace;
    }

    /** Whether one of ours runs an AVX2 kernel, in which case the peer must not use a wider one. */
    static boolean heldToAvx2(List<Competitor> competitors) {
        return competitors.stream()
                .anyMatch(
                        each -> each instanceof TableCompetitor ours && "avx2".equals(ours.row.details.get("kernel")));
    }

    /** Builds, surveys and warms the table. In full, its bad case and its updates are measured too. */
    public void prepare(Supplier<Table> builder, boolean full, ComparePlan plan) {
        try {
            Table built = buildWarm(builder);
            survey(built);
            addSeries(built, trace, row.lookupMpps);
            if (full) {
                addBadCase(built, plan.seed());
                updatePlan = plan;
            }
        } catch (CannotBuildException refusal) {
            fail(String.valueOf(refusal.getMessage()));
        } catch (OutOfMemoryError exhausted) {
            fail("out of memory; allow more, as in BITCUTS_JAVA_OPTS=-Xmx8g");
        }
    }

    private void fail(String cause) {
        row.error = cause;
        row.buildSeconds.clear();
        allSeries.clear();
        free();
    }

    private Table buildWarm(Supplier<Table> builder) {
        List<Double> seconds = new ArrayList<>();
        do {
            free();
            long startNs = System.nanoTime();
            table = builder.get();
            seconds.add((System.nanoTime() - startNs) / 1e9);
        } while (seconds.size() < MOST_BUILDS && seconds.stream().reduce(0.0, Double::sum) < BUILD_SECONDS);
        row.buildSeconds.addAll(seconds.subList(seconds.size() / 2, seconds.size()));
        return table;
    }

    private void survey(Table built) {
        row.tableBytes = built.bytes();
        row.details = built.describe();
        row.spreadOut = Quartiles.of(built.spreadOut());
        if (row.details.get("worstAccesses") instanceof Number worst) {
            row.accessesMax = worst.intValue();
        }
        row.accessesAvg = meanAccesses(built, trace.keys());
    }

    /** Also raises the row's worst case to the worst seen here. */
    private double meanAccesses(Table built, List<Key> keys) {
        IntSummaryStatistics accesses = keys.parallelStream()
                .mapToInt(key -> built.probe(key).accesses())
                .summaryStatistics();
        row.accessesMax = Math.max(Objects.requireNonNullElse(row.accessesMax, 0), accesses.getMax());
        return accesses.getAverage();
    }

    private void addBadCase(Table built, long seed) {
        List<Key> keys = new ArrayList<>(BadCase.of(built, set.boxes(), seed).keys());
        // One header for each of a few leaves would try too few of their rules.
        for (int draw = 1; draw < MOST_BAD_CASE_DRAWS && !keys.isEmpty() && keys.size() < FEW_HEADERS; draw++) {
            keys.addAll(BadCase.of(built, set.boxes(), seed + draw).keys());
        }
        if (!keys.isEmpty()) {
            row.badCaseAccessesAvg = meanAccesses(built, keys);
            addSeries(built, set.answerSet(keys).shuffledToLength(seed), row.badCaseMpps);
        }
    }

    private void addSeries(Table built, AnswerSet answerSet, List<Double> mpps) {
        LookupTimer timer = new LookupTimer(built, answerSet.keys());
        timer.warmUp();
        allSeries.add(new Series(answerSet, timer, mpps));
    }

    @Override
    public void runRound(Duration roundTime) {
        allSeries.forEach(series -> series.mpps().add(series.timer().mpps(roundTime)));
    }

    @Override
    public ResultRow finish() {
        for (Series series : allSeries) {
            row.wrongAnswers += series.answerSet().countWrong(series.timer().answers());
        }
        if (updatePlan != null && table != null) {
            if (table instanceof UpdatableTable updatable) {
                timeUpdates(updatable, updatePlan);
            } else {
                row.updatesPerSecond = 1 / Quartiles.median(row.buildSeconds);
            }
        }
        free();
        return row;
    }

    private void timeUpdates(UpdatableTable updatable, ComparePlan plan) {
        row.updatesInPlace = true;
        try {
            UpdateTimer timer = new UpdateTimer(updatable, set.boxes(), plan.seed());
            row.updatesPerSecond = timer.updatesPerSecond(plan.rounds(), plan.roundTime());
            row.wrongAnswers += trace.countWrong(timer.answers(trace.keys()));
        } catch (CannotBuildException noRoom) {
            // The table fits its memory limit but has no room to change, so it has no update rate.
        }
    }

    private void free() {
        if (table != null) {
            table.close();
            table = null;
        }
    }
}
