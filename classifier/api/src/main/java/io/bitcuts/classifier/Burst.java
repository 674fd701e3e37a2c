package io.bitcuts.classifier;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.memory.RawMemory;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.Reference;
import java.util.ConcurrentModificationException;
import java.util.Objects;

/**
 * Up to {@value #CAPACITY} headers of either IP version, and their results once classified. Classifying them together
 * is several times as fast as one by one, and allocates nothing.
 *
 * <p>Keep a burst and reuse it: {@link #clear}, add headers, {@link Classifier#classify(Burst)}, read the results. It
 * works with any classifier and needs no closing. Only one thread at a time may use it.
 */
@SuppressWarnings("ReachabilityFenceUsage") // Nothing can throw between an access and its fence.
public final class Burst {
    /** The most headers in a burst. */
    public static final int CAPACITY = 64;

    private static final VarHandle BUSY = busyFlag();

    private final KeyBurst ipv4 = new KeyBurst(Family.IPV4);
    private final KeyBurst ipv6 = new KeyBurst(Family.IPV6);
    /** Saves each header the way through the burst's memory segment. */
    private final long ipv4Words = ipv4.address();

    /** The IPv4 verdicts arrive first, and those of IPv6 are then merged in. */
    private final int[] verdicts = new int[CAPACITY];

    private final int[] ipv6Verdicts = new int[CAPACITY];

    /** Bit i is set where header i is IPv6. */
    private long ipv6Headers;

    private int ipv4Count;
    private int size;
    private int classified;

    /** Tables keep unchecked offsets in a burst while they work, so two lookups on one could read wild memory. */
    @SuppressWarnings("unused")
    private volatile boolean busy;

    /** Creates an empty burst. */
    public Burst() {}

    private static VarHandle busyFlag() {
        try {
            return MethodHandles.lookup().findVarHandle(Burst.class, "busy", boolean.class);
        } catch (ReflectiveOperationException impossible) {
            throw new LinkageError("Burst has lost its field", impossible);
        }
    }

    /** Removes all headers and results. */
    public void clear() {
        ipv6Headers = 0;
        ipv4Count = 0;
        size = 0;
        classified = 0;
    }

    /**
     * Returns how many headers there are.
     *
     * @return from 0 to {@link #CAPACITY}
     */
    public int size() {
        return size;
    }

    /**
     * Adds a header.
     *
     * @param header the header
     * @return its index
     * @throws IllegalStateException if the burst is full
     */
    public int add(Header header) {
        Key key = header.key();
        return key.family() == Family.IPV4
                ? putIpv4(key.word(0), key.transport())
                : putIpv6(key.word(0), key.word(1), key.word(2), key.word(3), key.transport());
    }

    /**
     * Adds an IPv4 header without TCP flags, or with ICMP type and code 0.
     *
     * @param source the source address, in which 192.0.2.1 is 0xC0000201
     * @param destination the destination address
     * @param protocol the IP protocol, from 0 to 255
     * @param sourcePort from 0 to 65535; 0 for a protocol without ports
     * @param destinationPort from 0 to 65535; 0 for a protocol without ports
     * @return its index
     * @throws IllegalArgumentException if a number is out of range
     * @throws IllegalStateException if the burst is full
     */
    public int addIpv4(int source, int destination, int protocol, int sourcePort, int destinationPort) {
        return putIpv4(Key.addresses(source, destination), Header.transport(protocol, sourcePort, destinationPort));
    }

    /**
     * Adds an IPv6 header without TCP flags, or with ICMPv6 type and code 0.
     *
     * @param sourceHigh the first 64 bits of the source, in which 2001:db8:: is 0x20010DB800000000L
     * @param sourceLow the last 64 bits of the source
     * @param destinationHigh the first 64 bits of the destination
     * @param destinationLow the last 64 bits of the destination
     * @param protocol the protocol that follows any extension headers, from 0 to 255
     * @param sourcePort from 0 to 65535; 0 for a protocol without ports
     * @param destinationPort from 0 to 65535; 0 for a protocol without ports
     * @return its index
     * @throws IllegalArgumentException if a number is out of range
     * @throws IllegalStateException if the burst is full
     */
    public int addIpv6(
            long sourceHigh,
            long sourceLow,
            long destinationHigh,
            long destinationLow,
            int protocol,
            int sourcePort,
            int destinationPort) {
        long transport = Header.transport(protocol, sourcePort, destinationPort);
        return putIpv6(sourceHigh, sourceLow, destinationHigh, destinationLow, transport);
    }

    private int putIpv4(long addresses, long transport) {
        requireRoom();
        int at = ipv4Count++;
        RawMemory.putLong(KeyBurst.wordAddress(RawMemory.bounded(ipv4Words), at, 0), addresses);
        RawMemory.putLong(KeyBurst.wordAddress(RawMemory.bounded(ipv4Words), at, 1), transport);
        Reference.reachabilityFence(this);
        return size++;
    }

    private int putIpv6(long sourceHigh, long sourceLow, long destinationHigh, long destinationLow, long transport) {
        requireRoom();
        int at = size - ipv4Count;
        ipv6.setWord(at, 0, sourceHigh);
        ipv6.setWord(at, 1, sourceLow);
        ipv6.setWord(at, 2, destinationHigh);
        ipv6.setWord(at, 3, destinationLow);
        ipv6.setWord(at, 4, transport);
        Reference.reachabilityFence(this);
        ipv6Headers |= 1L << size;
        return size++;
    }

    private void requireRoom() {
        if (size >= CAPACITY) {
            throw new IllegalStateException("the burst is full; classify it and clear it");
        }
    }

    /**
     * Sets the flags of a TCP header, before it is classified.
     *
     * @param index the header's index
     * @param flags the flags byte, in which 0x02 is SYN and 0x10 is ACK
     * @throws IllegalArgumentException if the flags are not from 0 to 255
     * @throws IndexOutOfBoundsException if there is no such header
     */
    public void setTcpFlags(int index, int flags) {
        setDetail(index, Header.detail(0, flags));
    }

    /**
     * Sets the type and code of an ICMP or ICMPv6 header, before it is classified.
     *
     * @param index the header's index
     * @param type from 0 to 255
     * @param code from 0 to 255
     * @throws IllegalArgumentException if a number is out of range
     * @throws IndexOutOfBoundsException if there is no such header
     */
    public void setIcmp(int index, int type, int code) {
        setDetail(index, Header.detail(type, code));
    }

    private void setDetail(int index, int detail) {
        Objects.checkIndex(index, size);
        KeyBurst keys = isIpv6(index) ? ipv6 : ipv4;
        Family family = keys.family();
        int at = indexInFamily(index);
        int word = family.transportWord();
        keys.setWord(at, word, family.replace(family.detailField(), keys.word(at, word), detail));
        Reference.reachabilityFence(this);
    }

    void classifyUnder(SharedRules rules) {
        if (!BUSY.compareAndSet(this, false, true)) {
            throw new ConcurrentModificationException("two threads are using one burst");
        }
        try {
            classified = 0;
            ipv4.size(ipv4Count);
            ipv6.size(size - ipv4Count);
            rules.decide(ipv4, verdicts, ipv6, ipv6Verdicts);
            if (ipv6Headers != 0) {
                mergeVerdicts();
            }
            classified = size;
        } finally {
            BUSY.setRelease(this, false);
            Reference.reachabilityFence(this);
        }
    }

    /**
     * Returns the first rule that matches a header.
     *
     * @param index the header's index
     * @return as {@link Match#rule}
     * @throws IndexOutOfBoundsException if no such header has been classified
     */
    public int rule(int index) {
        return Verdict.rule(verdict(index));
    }

    /**
     * Returns whether a packet may go on.
     *
     * @param index the header's index
     * @return as {@link Match#permitted()}
     * @throws IndexOutOfBoundsException if no such header has been classified
     */
    public boolean permitted(int index) {
        return Match.permitted(verdict(index));
    }

    /**
     * Returns the port that an l3fwd-acl route names for a header.
     *
     * @param index the header's index
     * @return as {@link Match#forwardPort()}
     * @throws IndexOutOfBoundsException if no such header has been classified
     */
    public int forwardPort(int index) {
        return Match.forwardPort(verdict(index));
    }

    int verdict(int index) {
        if (index < 0 || index >= classified) {
            throw new IndexOutOfBoundsException("header " + index + " has not been classified");
        }
        return verdicts[index & CAPACITY - 1];
    }

    /** Backwards, since a verdict only ever moves up. */
    private void mergeVerdicts() {
        for (int index = size - 1; index >= 0; index--) {
            verdicts[index] = (isIpv6(index) ? ipv6Verdicts : verdicts)[indexInFamily(index)];
        }
    }

    private boolean isIpv6(int index) {
        return (ipv6Headers >>> index & 1) != 0;
    }

    private int indexInFamily(int index) {
        int ipv6Before = Long.bitCount(ipv6Headers & ((1L << index) - 1));
        return isIpv6(index) ? ipv6Before : index - ipv6Before;
    }
}
