package io.bitcuts.algorithms.common;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Transport;
import org.jspecify.annotations.Nullable;

/**
 * Drops rules into the buckets of a cut, as Algorithm 4 of the BitCuts paper does: a port range becomes prefixes, and
 * PDEP counts through the wildcard bits of each.
 */
final class BitScatter {
    private static final long PORT = 0xFFFF;
    private static final int[] PORT_SHIFTS = {Transport.SOURCE_PORT_SHIFT, Transport.DESTINATION_PORT_SHIFT};

    private final int addressWords;
    private final BitCut cut;
    private final long transportMask;
    private final long spentPortBits;
    private final int[] sizes;
    private final int @Nullable [][] buckets;

    /** One more than the last rule in each bucket, since several prefixes of a rule may fall into one. */
    private final int[] lastRule;

    private int rule;
    private long low;
    private long high;

    BitScatter(Family family, BitCut cut, long spentPortBits, int[] sizes, int @Nullable [][] buckets) {
        this.addressWords = family.addressWords();
        this.cut = cut;
        this.transportMask = cut.mask(addressWords);
        this.spentPortBits = spentPortBits;
        this.sizes = sizes;
        this.buckets = buckets;
        this.lastRule = new int[sizes.length];
    }

    void scatter(long[] columns) {
        for (int at = 0; at < columns.length; rule++) {
            int exact = 0;
            int wild = 0;
            for (int word = 0; word < addressWords; word++) {
                exact = BitCut.gather(exact, columns[at++], cut.mask(word));
                wild = BitCut.gather(wild, ~columns[at++], cut.mask(word));
            }
            low = columns[at++];
            high = columns[at++];
            scatterPorts(
                    0,
                    BitCut.gather(exact, low & Transport.MASKED_BITS, transportMask),
                    BitCut.gather(wild, ~high & Transport.MASKED_BITS, transportMask));
        }
    }

    private void scatterPorts(int port, int exact, int wild) {
        if (port == PORT_SHIFTS.length) {
            add(exact, wild);
            return;
        }
        long free = PORT << PORT_SHIFTS[port] & ~spentPortBits;
        if ((free & transportMask) == 0) {
            scatterPorts(port + 1, exact, wild);
            return;
        }
        long end = Long.compress(high, free) + 1;
        for (long start = Long.compress(low, free); start < end; ) {
            long span = Math.min(Long.lowestOneBit(start | PORT + 1), Long.highestOneBit(end - start));
            scatterPorts(port + 1, exact | chosen(start, free), wild | chosen(span - 1, free));
            start += span;
        }
    }

    private int chosen(long portBits, long free) {
        return (int) Long.compress(Long.expand(portBits, free), transportMask);
    }

    private void add(int exact, int wild) {
        for (int left = 1 << Integer.bitCount(wild), subset = wild; left > 0; left--, subset = (subset - 1) & wild) {
            int bucket = exact | subset;
            if (lastRule[bucket] <= rule) {
                lastRule[bucket] = rule + 1;
                if (buckets != null) {
                    buckets[bucket][sizes[bucket]] = rule;
                }
                sizes[bucket]++;
            }
        }
    }
}
