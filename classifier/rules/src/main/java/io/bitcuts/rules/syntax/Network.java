package io.bitcuts.rules.syntax;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The addresses that equal a value under a mask, which need not be a prefix. Host bits of the value are dropped. */
public record Network(Address value, Address mask) {
    public Network {
        if (value.family() != mask.family()) {
            throw new InputException("address " + value + " and mask " + mask + " are of different IP versions");
        }
        value = value.and(mask);
    }

    public static Network prefix(Address address, int length) {
        return new Network(address, Address.mask(address.family(), length));
    }

    public static Network host(Address address) {
        return prefix(address, address.family().addressBits());
    }

    public static Network any(Family family) {
        return prefix(Address.mask(family, 0), 0);
    }

    /** Reads ADDRESS, ADDRESS/LENGTH or ADDRESS/MASK. */
    public static Network parse(String text) {
        int slash = text.indexOf('/');
        if (slash < 0) {
            return host(Address.parse(text));
        }
        Address address = Address.parse(text.substring(0, slash));
        String suffix = text.substring(slash + 1);
        return Address.resembles(suffix)
                ? new Network(address, Address.parse(suffix))
                : prefix(address, Numbers.parseInt(suffix, address.family().addressBits(), "prefix length"));
    }

    /** As {@link #parse}, but a mask must be a prefix's. */
    public static Network parseSubnet(String text) {
        Network network = parse(text);
        if (!network.mask.isPrefixMask()) {
            throw new InputException(network.mask + " is not a subnet mask");
        }
        return network;
    }

    /** A warning if this network, as it was written, looks like the end of a file that was cut short, as 192.0.2.0/2 does. */
    public Optional<String> doubtAbout(String text) {
        int length = mask.bitCount();
        boolean veryShort = length < (family() == Family.IPV4 ? Byte.SIZE : Short.SIZE);
        return veryShort && !value.equals(Address.parse(Tokens.before(text, "/")))
                ? Optional.of(Tokens.quote(text) + " is read as " + value + "/" + length + ", which is "
                        + (length == 0
                                ? "every address"
                                : "1/" + (1 << length) + " of all addresses; was the line cut short?"))
                : Optional.empty();
    }

    /** The fewest prefixes that make up a range, in order. */
    public static List<Network> range(Address first, Address last) {
        if (first.family() != last.family()) {
            throw new InputException("the range from " + first + " to " + last + " mixes IPv4 and IPv6");
        }
        if (first.compareTo(last) > 0) {
            throw new InputException("the range from " + first + " to " + last + " runs backwards");
        }
        List<Network> prefixes = new ArrayList<>();
        any(first.family()).addPrefixesWithin(first, last, prefixes);
        return prefixes;
    }

    private void addPrefixesWithin(Address first, Address last, List<Network> prefixes) {
        Address top = last();
        if (value.compareTo(first) >= 0 && top.compareTo(last) <= 0) {
            prefixes.add(this);
        } else if (value.compareTo(last) <= 0 && top.compareTo(first) >= 0) {
            prefix(value, mask.bitCount() + 1).addPrefixesWithin(first, last, prefixes);
            prefix(top, mask.bitCount() + 1).addPrefixesWithin(first, last, prefixes);
        }
    }

    public Family family() {
        return value.family();
    }

    public Address last() {
        return value.xor(mask.not());
    }

    public Box asSource(Box box) {
        return restrict(box, box.family().sourceField());
    }

    public Box asDestination(Box box) {
        return restrict(box, box.family().destinationField());
    }

    /** The box, with this network as the address that starts at a field. */
    public Box restrict(Box box, int firstField) {
        if (box.family() != family()) {
            throw new InputException("the rule mixes IPv4 and IPv6");
        }
        Box narrowed = box;
        for (int piece = 0; piece < family().addressWords(); piece++) {
            narrowed = narrowed.withBits(firstField + piece, value.piece(piece), mask.piece(piece));
        }
        return narrowed;
    }
}
