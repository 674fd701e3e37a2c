package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.format.chains.DynamicSet;
import io.bitcuts.rules.format.chains.Literals;
import io.bitcuts.rules.format.chains.RuleDraft;
import io.bitcuts.rules.format.nftables.Selector.Masked;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;

/** Tests of a packet's fields against the members of a set. */
final class Lookups {
    /** An anonymous set of more addresses gets a table of its own, as every named one does. */
    private static final int MAX_EXPANDED_ADDRESSES = 256;

    private final NftablesTable table;
    private final RuleCollector rules;

    Lookups(NftablesTable table, RuleCollector rules) {
        this.table = table;
        this.rules = rules;
    }

    NamedSet usable(RuleDraft rule, String name) {
        NamedSet set = table.set(name);
        if (!set.fault.isEmpty()) {
            throw new InputException("set " + Tokens.quote(name) + " cannot be used: " + set.fault);
        }
        if (!set.elements.isEmpty()
                && (set.timeoutSeconds > 0 || set.elements.values().stream().anyMatch(Element::expires))) {
            rule.warn("the listed members of set " + Tokens.quote(name) + " never expire here");
        }
        return set;
    }

    /** False if the set is one to expand, and so is left to {@link #expand}. */
    boolean byName(RuleDraft rule, List<Masked> key, NamedSet set, boolean negated) {
        List<Condition> ways = new ArrayList<>();
        if (isPlainAddress(key) && set.elements.values().stream().noneMatch(Element::isCatchAll)) {
            ways.add(inAddressSet(rule, key, set.publicName, set.elements.values()));
        }
        if (set.isDynamic()) {
            if (ways.isEmpty() && !set.elements.isEmpty()) {
                throw new InputException("set " + Tokens.quote(set.name)
                        + " has both listed members and rules that add some, which is honoured only for addresses");
            }
            ways.add(new DynamicSet(table.qualify(set.name), set.lifetimeSeconds(), Meters.grouping(key)).contains());
        }
        if (!ways.isEmpty()) {
            rule.test(Condition.anyOf(ways), negated);
        }
        return !ways.isEmpty();
    }

    private static boolean isPlainAddress(List<Masked> key) {
        return key.size() == 1
                && key.getFirst().selector().isAddress()
                && key.getFirst().mask().isEmpty();
    }

    private Condition inAddressSet(RuleDraft rule, List<Masked> key, String name, Collection<Element> elements) {
        rules.addSet(
                name,
                () -> elements.stream()
                        .flatMap(element -> Literals.networks(
                                Relation.only(parts(element, 1).getFirst()))
                                .stream())
                        .map(network -> ofVersion(network, rule.family()))
                        .toList());
        return new Condition.InSet(name, key.getFirst().selector().isDestination());
    }

    private static Network ofVersion(Network network, Family family) {
        if (network.family() != family) {
            throw new InputException("the rule mixes IPv4 and IPv6");
        }
        return network;
    }

    /** False if the members test more than the key, so that each has to become a rule of its own. */
    boolean expand(
            RuleDraft rule, List<Masked> key, List<Element> elements, boolean negated, Supplier<String> ownName) {
        if (elements.stream().anyMatch(Element::isCatchAll)) {
            rule.key().require(!negated);
        } else if (isPlainAddress(key) && elements.size() > MAX_EXPANDED_ADDRESSES) {
            rule.test(inAddressSet(rule, key, ownName.get(), elements), negated);
        } else if (key.size() == 1) {
            key.getFirst()
                    .require(
                            rule,
                            negated ? "!=" : "==",
                            elements.stream()
                                    .map(element -> parts(element, 1).getFirst())
                                    .toList());
        } else {
            List<Box> boxes = new ArrayList<>();
            for (Element element : elements) {
                RuleDraft one = rule.blank();
                requireMember(one, key, element);
                if (!one.addPlainBoxesTo(boxes)) {
                    return false;
                }
            }
            rule.key().require(boxes, negated);
        }
        return true;
    }

    static void requireMember(RuleDraft rule, List<Masked> key, Element element) {
        List<List<String>> parts = parts(element, key.size());
        for (int at = 0; at < key.size(); at++) {
            key.get(at).require(rule, "==", List.of(parts.get(at)));
        }
    }

    private static List<List<String>> parts(Element element, int count) {
        if (element.parts().size() != count) {
            throw new InputException(
                    "member " + Tokens.quote(element.parts().getFirst().getFirst())
                            + " does not have one value for each of the " + count + " fields");
        }
        return element.parts();
    }
}
