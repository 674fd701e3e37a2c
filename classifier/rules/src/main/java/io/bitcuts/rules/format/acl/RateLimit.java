package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Grouping;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Names;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Tokens;
import java.util.List;

/** Reads {@code over N/second [per-source[/LENGTH]] [per-destination[/LENGTH]] [burst N]}, which no router has. */
final class RateLimit {
    private static final long MAX_PACKETS = 1_000_000_000;
    private static final Names PERIODS =
            new Names("period", 0, "second=sec=s=1 minute=min=m=60 hour=h=3600 day=d=86400");

    private RateLimit() {}

    /**
     * Reads what follows {@code over}.
     *
     * @param rule names the limit, so that each rule has buckets of its own, and keeps them when the rules change
     * @return holds for the packets that exceed the rate
     */
    static Condition read(Tokens words, String rule, Family family) {
        List<String> rate = Tokens.split(words.next("a rate, such as 1000/second"), "/");
        Integer seconds = rate.size() == 2 ? PERIODS.find(rate.get(1)) : null;
        if (seconds == null) {
            throw new InputException("'over' takes packets in a second, minute, hour or day, as in 'over 1000/second'");
        }
        long amount = packets(rate.getFirst());
        long burst = amount;
        int sourceBits = 0;
        int destinationBits = 0;
        while (words.peek().matches("burst|per-(source|destination)(/.*)?")) {
            String word = words.next("an option");
            int slash = word.indexOf('/');
            int bits = slash < 0
                    ? Grouping.ALL_BITS
                    : Numbers.parseInt(word.substring(slash + 1), family.addressBits(), "prefix length");
            burst = word.equals("burst") ? packets(words.next("a number of packets")) : burst;
            sourceBits = word.startsWith("per-source") ? bits : sourceBits;
            destinationBits = word.startsWith("per-destination") ? bits : destinationBits;
        }
        return Condition.not(new Condition.UnderRate(
                rule, amount, seconds, burst, false, new Grouping(sourceBits, destinationBits, false, false)));
    }

    private static long packets(String word) {
        long packets = Numbers.parse(word, MAX_PACKETS, "the count of packets");
        if (packets == 0) {
            throw new InputException("a limit lets at least one packet through; to deny all, leave it out");
        }
        return packets;
    }
}
