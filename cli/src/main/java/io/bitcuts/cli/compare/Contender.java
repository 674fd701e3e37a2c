package io.bitcuts.cli.compare;

import java.time.Duration;

/** A classifier in a contest. One that has failed lets its turns pass, and its row says why. */
sealed interface Contender permits TableContender, PeerContender {
    void takeTurn(Duration turn);

    /** Checks the answers, frees what it holds and gives its figures. */
    ResultRow finish();
}
