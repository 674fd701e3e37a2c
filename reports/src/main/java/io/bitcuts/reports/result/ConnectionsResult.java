package io.bitcuts.reports.result;

import io.bitcuts.text.Text;

/**
 * How the TCP connections of a load were opened. Those beyond the sum of the three outcomes were not tried.
 *
 * @param opened those whose three segments all came through; the load is their data
 * @param fromInside those of {@code opened} whose SYN travelled in reverse
 * @param failed those that the rules permit, and that did not open
 * @param unknowable those that did not open, and that a limit may rightly have denied
 * @param retransmitted segments that were sent again
 * @param perSecond handshakes a second, until the last was complete
 */
public record ConnectionsResult(
        long asked, long opened, long fromInside, long failed, long unknowable, long retransmitted, double perSecond) {
    public double failedPercent() {
        return failed == 0 ? 0 : 100.0 * failed / (opened + failed);
    }

    public String sentence() {
        long untried = asked - opened - failed - unknowable;
        return Text.count(opened) + " of " + Text.count(asked, "connection") + " opened, at " + Text.count(perSecond)
                + " a second."
                + (failed == 0 ? "" : " Another " + Text.count(failed) + " failed, though the rules permit them.")
                + (unknowable == 0 ? "" : " A limit may rightly have denied " + Text.count(unknowable) + ".")
                + (untried == 0 ? "" : " The rest were not tried.");
    }
}
