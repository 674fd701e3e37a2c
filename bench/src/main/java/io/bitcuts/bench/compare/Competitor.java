package io.bitcuts.bench.compare;

import java.time.Duration;

/** A classifier in a contest. One that has failed lets its turns pass, and its row says why. */
sealed interface Competitor permits TableCompetitor, PeerCompetitor {
    void takeTurn(Duration turn);

    /** Checks the answers, frees what it holds and gives its figures. */
    ResultRow finish();
}
