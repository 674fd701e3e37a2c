package io.bitcuts.bench.compare;

import io.bitcuts.bench.compare.BenchmarkSet.AnswerSet;
import io.bitcuts.bench.lookup.RteAcl;
import io.bitcuts.tables.table.CannotBuildException;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** DPDK's classifier. Each round is a new process, which builds its table again. */
public final class PeerCompetitor implements Competitor {
    public static final String NAME = "rte_acl";
    /** Sizes the first round, since the program takes a count of lookups and not a time. */
    private static final double GUESSED_MPPS = 20;

    private final ResultRow row;
    private @Nullable RteAcl peer;

    PeerCompetitor(BenchmarkSet set, AnswerSet trace, boolean holdToAvx2) {
        row = new ResultRow(set.name(), NAME);
        try {
            peer = new RteAcl(set.family(), set.boxes(), trace.keys(), holdToAvx2);
            row.wrongAnswers = trace.countWrong(peer.answers());
        } catch (CannotBuildException refusal) {
            row.error = refusal.getMessage();
        }
    }

    @Override
    public void runRound(Duration roundTime) {
        if (peer == null || row.error != null) {
            return;
        }
        double expectedMpps = row.lookupMpps.isEmpty() ? GUESSED_MPPS : row.lookupMpps.getLast();
        try {
            RteAcl.Run run = peer.run((long) (expectedMpps * roundTime.toNanos() / 1e3));
            row.lookupMpps.add(run.mpps());
            row.buildSeconds.add(run.buildSeconds());
            row.tableBytes = run.tableBytes();
            row.details = Map.of("kernel", run.kernel());
        } catch (CannotBuildException refusal) {
            row.error = refusal.getMessage();
            row.lookupMpps.clear();
        }
    }

    @Override
    public ResultRow finish() {
        if (peer != null) {
            peer.close();
        }
        return row;
    }
}
