package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.acl.ObjectGroup.Kind;
import io.bitcuts.rules.format.acl.ObjectGroup.Style;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.Tokens;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;

/** Reads a rule's source or destination, or a member of a network group. */
final class AddressReader {
    private static final Set<String> STARTS = Set.of("any", "any4", "any6", "host", "addrgroup", "net-group");

    /**
     * The addresses at one end of a rule.
     *
     * @param sets if there are any, the address must also be in one of these
     */
    record End(List<Network> networks, List<String> sets) {}

    private final Tokens words;
    private final Scope scope;

    AddressReader(Tokens words, Scope scope) {
        this.words = words;
        this.scope = scope;
    }

    boolean atAddress() {
        return STARTS.contains(words.peek()) || Address.resembles(scope.router().address(words.peek()));
    }

    /** In a standard list, an address needs neither {@code host} nor a mask. */
    End read(boolean standard) {
        ObjectGroups groups = scope.router().groups;
        ObjectGroup group;
        if (Keywords.among(words.peek(), "object-group object addrgroup net-group")) {
            words.next("a group");
            group = groups.get(Kind.NETWORK, words.next("a name"));
        } else {
            group = atAddress() ? null : groups.findBare(Kind.NETWORK, words.peek());
            if (group != null) {
                words.next("a name");
            }
        }
        End end = group != null
                ? scope.definitions().addresses(group, scope)
                : new End(networks(standard, scope.isAsa() ? this::underAsaMask : this::underWildcard), List.of());
        return new End(
                end.networks().stream()
                        .filter(network -> network.family() == scope.family())
                        .toList(),
                end.sets());
    }

    /** A member of a group. {@code numbered} shows NX-OS. */
    List<Network> readMember(Style style, boolean numbered) {
        return networks(true, (address, mask) -> {
            if (style == Style.ADDRESS_GROUP && (numbered || !mask.isPrefixMask() || mask.bitCount() == 0)) {
                return underWildcard(address, mask);
            }
            return underAsaMask(address, mask);
        });
    }

    private List<Network> networks(boolean maskIsOptional, BiFunction<Address, Address, Network> masked) {
        String word = scope.router().address(words.next("an address"));
        Unsupported.refuseIfKnown(word);
        return switch (word) {
            case "any" -> List.of(Network.any(Family.IPV4), Network.any(Family.IPV6));
            case "any4" -> List.of(Network.any(Family.IPV4));
            case "any6" -> List.of(Network.any(Family.IPV6));
            case "host" -> List.of(Network.host(address("the host's address")));
            case "range" -> Network.range(address("the first address"), address("the last address"));
            case "interface" -> List.of(Network.host(scope.router().addressOfInterface(words.next("an interface"))));
            default -> List.of(network(word, maskIsOptional, masked));
        };
    }

    private Address address(String what) {
        Address address = Address.parse(scope.router().address(words.next(what)));
        if (words.accept(AclWords.RESOLVED)) {
            scope.warn(Definitions.NAMES_ARE_FIXED);
        }
        return address;
    }

    private Network network(String word, boolean maskIsOptional, BiFunction<Address, Address, Network> masked) {
        if (word.indexOf('/') >= 0 || words.peek().startsWith("/")) {
            String prefix = word.indexOf('/') >= 0 ? word : word + words.next("a length");
            Network network = Network.parseSubnet(prefix);
            network.doubtAbout(prefix).ifPresent(scope::warn);
            return network;
        }
        if (!Address.resembles(word)) {
            throw new InputException("expected 'any', 'host' or an address, not " + Tokens.quote(word));
        }
        Address address = Address.parse(word);
        if (words.accept("wildcard") && !words.accept("bits")) {
            throw new InputException("expected 'bits' after 'wildcard'");
        }
        if (Address.resembles(words.peek()) && words.peek().indexOf('/') < 0) {
            return masked.apply(address, Address.parse(words.next("a mask")));
        }
        if (!maskIsOptional && address.family() == Family.IPV4) {
            // At the end of a line, the mask may have been cut off.
            if (!words.hasNext()) {
                throw new InputException(
                        "address " + address + " needs 'host' before it, or a mask or /LENGTH after it");
            }
            scope.warn("address " + address + " has no mask, and is read as one host");
        }
        return Network.host(address);
    }

    /** An ASA refuses an address with bits outside its mask, so such a line with a wildcard's shape is from no ASA. */
    private Network underAsaMask(Address address, Address mask) {
        Network network = new Network(address, mask);
        if (network.value().equals(address) || mask.isPrefixMask()) {
            if (mask.bitCount() == 0 && address.bitCount() > 0) {
                throw new InputException("the subnet mask " + mask + " would make " + address
                        + " match every address; write 'host' or 'any'");
            }
            return network;
        }
        if (!mask.not().isPrefixMask()) {
            throw new InputException(address + " has bits outside the subnet mask " + mask);
        }
        scope.warn(mask + " stands where a subnet mask belongs, but can only be a wildcard mask, and is read as one");
        return new Network(address, mask.not());
    }

    private Network underWildcard(Address address, Address wildcard) {
        Network network = new Network(address, wildcard.not());
        boolean allWild = wildcard.not().bitCount() == 0;
        boolean plausible = wildcard.bitCount() == 0 ? address.bitCount() > 0 : allWild && address.bitCount() == 0;
        if (wildcard.isPrefixMask() && !plausible) {
            scope.warn(wildcard + " looks like a subnet mask, but is read as a wildcard mask, as a router would;"
                    + " for " + address + "/" + wildcard.bitCount() + " write " + wildcard.not());
        } else if (!wildcard.not().isPrefixMask() && wildcard.high() >>> (Long.SIZE - Byte.SIZE) != 0) {
            scope.warn(wildcard + " looks like a second address, but is read as the wildcard mask of " + address
                    + ", as a router would; write 'host' before each address");
        }
        return network;
    }
}
