package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.format.chains.Place;
import java.util.List;

/**
 * What stands between two line ends or semicolons, with its variables replaced.
 *
 * @param source holds it as it was written, from {@code start} to {@code end}
 */
record Statement(Place place, List<Token> tokens, CharSequence source, int start, int end) {
    private static final int MAX_TEXT = 4000;

    /** On one line, and with its file's name if it was included. */
    String text() {
        String text = source.subSequence(start, Math.min(end, start + MAX_TEXT))
                        .toString()
                        .strip()
                + (end - start > MAX_TEXT ? " ..." : "");
        return place.within().isEmpty() ? text : text + " # " + place.within();
    }
}
