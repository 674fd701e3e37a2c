package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Guard;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.Tokens;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one {@code permit} or {@code deny} line for one IP version. */
final class AclRule {
    private final Family family;
    private final Action action;
    private final ServiceReader services;
    private final RuleOptions options;
    private final List<Condition> conditions = new ArrayList<>();
    private AddressReader.End source;
    private AddressReader.End destination;

    AclRule(AclWords line, Scope scope) {
        Tokens words = new Tokens(line.words());
        this.family = scope.family();
        this.action = action(words.next("'permit' or 'deny'"));
        this.services = new ServiceReader(words, scope);
        this.options = new RuleOptions(words, scope, services);
        this.source = new AddressReader.End(List.of(Network.any(family)), List.of());
        this.destination = source;
        if (words.peek().equals("vlan")) {
            options.readTest();
        }
        AddressReader addresses = new AddressReader(words, scope);
        if (line.asaKind().equals("standard")) {
            destination = addresses.read(true);
        } else if (addresses.atAddress()) {
            source = addresses.read(true);
            destination = family == Family.IPV6 && addresses.atAddress() ? addresses.read(true) : destination;
        } else {
            services.readProtocol();
            source = addresses.read(false);
            services.readPorts(family.sourcePortField());
            destination = addresses.read(false);
            services.readPorts(family.destinationPortField());
        }
        options.readAll(String.join(" ", line.words()));
        gatherConditions();
    }

    private static Action action(String word) {
        Unsupported.refuseIfKnown(word);
        return switch (word) {
            case "permit" -> Action.PERMIT;
            case "no" -> throw new InputException("this edit or setting cannot be honoured");
            case "deny" -> Action.DENY;
            case "fragments" ->
                throw new InputException(
                        "this setting for fragments cannot be honoured; write 'deny ip any any fragments' where it belongs");
            default ->
                throw new InputException("expected 'permit', 'deny' or 'remark', not " + Tokens.quote(word)
                        + "; join a wrapped rule's lines, and put '!' between a list and other commands");
        };
    }

    private void gatherConditions() {
        requireSets(source, false);
        requireSets(destination, true);
        conditions.addAll(options.tests());
        Condition limit = options.limit();
        if (limit != null) {
            if (action.passes()) {
                throw new InputException(
                        "'over' goes with 'deny': the excess is denied, and the rest goes on to later rules");
            }
            conditions.add(limit);
        }
    }

    private void requireSets(AddressReader.End end, boolean isDestination) {
        if (!end.sets().isEmpty()) {
            conditions.add(Condition.anyOf(end.sets().stream()
                    .<Condition>map(name -> new Condition.InSet(name, isDestination))
                    .toList()));
        }
    }

    /** Later fragments lack the transport header: a permit then ignores its tests of it, and a deny with any is skipped. */
    void addTo(RuleCollector rules, int number) {
        if (conditions.contains(Guard.NEVER)) {
            return;
        }
        Box all = Box.all(family);
        List<Box> networks = Boxes.and(
                source.networks().stream().map(network -> network.asSource(all)).toList(),
                destination.networks().stream()
                        .map(network -> network.asDestination(all))
                        .toList());
        List<Service> plain = new ArrayList<>();
        for (Service service : services.services()) {
            if (Service.isExtensionHeader(service.protocol(), family)) {
                List<Condition> tests = Stream.concat(
                                Stream.of(Condition.hasHeader(service.protocol())), conditions.stream())
                        .toList();
                add(List.of(service), networks, Verdict.of(number, action), Guard.of(tests), rules);
            } else {
                plain.add(service);
            }
        }
        add(plain, networks, Verdict.of(number, action), Guard.of(conditions), rules);
    }

    private void add(
            List<Service> chosen, List<Box> networks, int verdict, @Nullable Guard guard, RuleCollector rules) {
        List<Box> whole = new ArrayList<>();
        Set<Box> fragments = new LinkedHashSet<>();
        for (Service service : chosen) {
            whole.addAll(options.fragmentsOnly() ? List.of() : service.transport());
            if (!service.transport().isEmpty() && (action.passes() || !service.testsTransport())) {
                fragments.add(service.transport().getFirst().withoutTransportHeader());
            }
        }
        Boxes.and(whole, networks).forEach(box -> rules.add(Space.whole(family), new Entry(box, verdict, guard)));
        Boxes.and(List.copyOf(fragments), networks)
                .forEach(box -> rules.add(Space.laterFragments(family), new Entry(box, verdict, guard)));
    }
}
