package io.bitcuts.bench.compare;

import java.time.Duration;

/** A classifier in a comparison. One that has failed sits out its rounds, and its row says why. */
sealed interface Competitor permits TableCompetitor, PeerCompetitor {
    void runRound(Duration roundTime);

    /** Checks the answers, frees what it holds and gives its figures. */
    ResultRow finish();
}
