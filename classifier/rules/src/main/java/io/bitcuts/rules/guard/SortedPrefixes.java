package io.bitcuts.rules.guard;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The prefixes of one IP version. An address's leading bits choose a bucket, which has in order the outermost prefixes
 * that reach into it, so an edit rewrites few buckets.
 *
 * <pre>
 * IPv4   | first address:32 | last address:32 |
 * IPv6   | value high | value low | mask high | mask low |
 * </pre>
 */
final class SortedPrefixes {
    private static final Comparator<Network> ORDER =
            Comparator.comparing(Network::value).thenComparing(Network::mask);
    private static final long[] EMPTY = {};
    private static final int MOST_INDEX_BITS = 18;
    private static final int IPV6_WORDS = 4;

    private final Family family;
    private final Network[] members;
    private final long[][] buckets;
    private final int indexBits;

    private SortedPrefixes(Family family, Network[] members, long[][] buckets) {
        this.family = family;
        this.members = members;
        this.buckets = buckets;
        this.indexBits = Integer.numberOfTrailingZeros(buckets.length);
    }

    static SortedPrefixes of(Family family, Collection<Network> all) {
        Network[] members = sorted(family, all);
        SortedPrefixes prefixes = new SortedPrefixes(family, members, new long[1 << indexBitsFor(members.length)][]);
        prefixes.fill(0, prefixes.buckets.length - 1);
        return prefixes;
    }

    private static Network[] sorted(Family family, Collection<Network> all) {
        return all.stream()
                .filter(each -> each.family() == family)
                .sorted(ORDER)
                .distinct()
                .toArray(Network[]::new);
    }

    private static int indexBitsFor(int members) {
        return Math.clamp(Integer.SIZE - Integer.numberOfLeadingZeros(members) - 2, 1, MOST_INDEX_BITS);
    }

    SortedPrefixes changed(Collection<Network> all, boolean adding) {
        List<Network> changes = Arrays.stream(sorted(family, all))
                .filter(each -> (indexOf(each) < 0) == adding)
                .toList();
        if (changes.isEmpty()) {
            return this;
        }
        Network[] next = new Network[members.length + (adding ? changes.size() : -changes.size())];
        int from = 0;
        int to = 0;
        for (Network change : changes) {
            int place = adding ? ~indexOf(change) : indexOf(change);
            System.arraycopy(members, from, next, to, place - from);
            to += place - from;
            from = adding ? place : place + 1;
            if (adding) {
                next[to++] = change;
            }
        }
        System.arraycopy(members, from, next, to, members.length - from);
        if (indexBitsFor(next.length) > indexBits + 1 || changes.size() > buckets.length) {
            return of(family, Arrays.asList(next));
        }
        SortedPrefixes prefixes = new SortedPrefixes(family, next, buckets.clone());
        changes.forEach(each -> prefixes.fill(
                bucketOf(each.value().high()), bucketOf(each.last().high())));
        return prefixes;
    }

    private void fill(int firstBucket, int lastBucket) {
        Address start = new Address(family, (long) firstBucket << -indexBits, 0);
        Network outer = IntStream.range(0, indexBits)
                .mapToObj(length -> Network.prefix(start, length))
                .filter(wider -> indexOf(wider) >= 0)
                .findFirst()
                .orElse(null);
        int at = indexOf(Network.prefix(start, indexBits));
        at = at < 0 ? ~at : at;
        for (int bucket = firstBucket; bucket <= lastBucket; bucket++) {
            List<Network> outermost = new ArrayList<>();
            if (outer != null && bucketOf(outer.last().high()) >= bucket) {
                outermost.add(outer);
            }
            for (; at < members.length && bucketOf(members[at].value().high()) == bucket; at++) {
                if (outer == null || members[at].value().compareTo(outer.last()) > 0) {
                    outer = members[at];
                    outermost.add(outer);
                }
            }
            buckets[bucket] = outermost.isEmpty()
                    ? EMPTY
                    : outermost.stream().flatMapToLong(this::words).toArray();
        }
    }

    private LongStream words(Network prefix) {
        Address value = prefix.value();
        return family == Family.IPV4
                ? LongStream.of(value.high() | prefix.last().high() >>> Integer.SIZE)
                : LongStream.of(
                        value.high(),
                        value.low(),
                        prefix.mask().high(),
                        prefix.mask().low());
    }

    private int bucketOf(long high) {
        return (int) (high >>> -indexBits);
    }

    int indexOf(Network network) {
        return Arrays.binarySearch(members, network, ORDER);
    }

    List<Network> members() {
        return Arrays.asList(members);
    }

    int bucketWords(long high) {
        return buckets[bucketOf(high)].length;
    }

    boolean coversIpv4(long high) {
        long[] bucket = buckets[bucketOf(high)];
        long address = high >>> Integer.SIZE;
        int at = 0;
        for (int left = bucket.length; left > 1; left -= left >> 1) {
            at += (left >> 1) & (int) ~(address - (bucket[at + (left >> 1)] >>> Integer.SIZE) >> 63);
        }
        return bucket.length > 0
                && (address - (bucket[at] >>> Integer.SIZE) | (bucket[at] & 0xFFFF_FFFFL) - address) >= 0;
    }

    boolean coversIpv6(long high, long low) {
        long[] bucket = buckets[bucketOf(high)];
        int at = 0;
        for (int left = bucket.length / IPV6_WORDS; left > 1; left -= left >> 1) {
            int middle = at + (left >> 1) * IPV6_WORDS;
            int order = bucket[middle] == high
                    ? Long.compareUnsigned(bucket[middle + 1], low)
                    : Long.compareUnsigned(bucket[middle], high);
            at = order <= 0 ? middle : at;
        }
        return bucket.length > 0
                && ((high ^ bucket[at]) & bucket[at + 2] | (low ^ bucket[at + 1]) & bucket[at + 3]) == 0;
    }

    long bytes() {
        return Arrays.stream(buckets)
                .mapToLong(bucket -> (bucket.length + 1L) * Long.BYTES)
                .sum();
    }
}
