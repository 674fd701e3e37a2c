package io.bitcuts.rules.guard;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Network;
import java.util.Collection;
import java.util.stream.Stream;

/**
 * Prefixes of both IP versions, held once however many rules test them. It never changes: an edit gives another set,
 * which shares most of its memory with this one.
 */
public final class AddressSet {
    public static final int MAX_MEMBERS = 8_000_000;

    private final SortedPrefixes ipv4;
    private final SortedPrefixes ipv6;
    private final int size;

    private AddressSet(SortedPrefixes ipv4, SortedPrefixes ipv6) {
        size = ipv4.members().size() + ipv6.members().size();
        if (size > MAX_MEMBERS) {
            throw new InputException("a set holds at most " + MAX_MEMBERS + " members");
        }
        this.ipv4 = ipv4;
        this.ipv6 = ipv6;
    }

    /** Refuses a mask that is no prefix. */
    public static AddressSet of(Collection<Network> members) {
        members.forEach(AddressSet::requirePrefix);
        return new AddressSet(SortedPrefixes.of(Family.IPV4, members), SortedPrefixes.of(Family.IPV6, members));
    }

    private static void requirePrefix(Network member) {
        if (!member.mask().isPrefixMask()) {
            throw new InputException("a set holds prefixes, and " + member.mask() + " is not a subnet mask");
        }
    }

    public AddressSet with(Collection<Network> added) {
        added.forEach(AddressSet::requirePrefix);
        return new AddressSet(ipv4.changed(added, true), ipv6.changed(added, true));
    }

    public AddressSet without(Collection<Network> deleted) {
        return new AddressSet(ipv4.changed(deleted, false), ipv6.changed(deleted, false));
    }

    /** Whether this very prefix is a member. */
    public boolean hasMember(Network network) {
        return (network.family() == Family.IPV4 ? ipv4 : ipv6).indexOf(network) >= 0;
    }

    /** In order, IPv4 first. */
    public Stream<Network> members() {
        return Stream.concat(ipv4.members().stream(), ipv6.members().stream());
    }

    /** Takes the halves of an {@link Address}. Allocates nothing. */
    public boolean covers(Family family, long high, long low) {
        return family == Family.IPV4 ? ipv4.coversIpv4(high) : ipv6.coversIpv6(high, low);
    }

    /** How many words {@link #covers} would search. Asking brings them into the cache. */
    public int neighbours(Family family, long high) {
        return (family == Family.IPV4 ? ipv4 : ipv6).bucketWords(high);
    }

    public int size() {
        return size;
    }

    /** Every byte that a lookup can read. */
    public long bytes() {
        return ipv4.bytes() + ipv6.bytes();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof AddressSet set
                && ipv4.members().equals(set.ipv4.members())
                && ipv6.members().equals(set.ipv6.members());
    }

    @Override
    public int hashCode() {
        return ipv4.members().hashCode() ^ ipv6.members().hashCode();
    }
}
