package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.iptables.ChainRule.Target;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.Network;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Protocols;
import io.bitcuts.rules.syntax.Tokens;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads one rule. Bad syntax is thrown at once. A condition that cannot be honoured is only noted, since it does no
 * harm on a rule that is out of reach or decides nothing.
 */
final class RuleParser {
    private static final int NO_PROTOCOL = -1;
    /** Unlike the other extension headers, this one can match under the nft back end. */
    private static final int AUTHENTICATION_HEADER = 51;

    private final Tokens words;
    private final FilterTable table;
    private final Family family;
    private final FixedFacts facts;
    private final Conditions match;
    private final TransportOptions transport;
    private int protocol = NO_PROTOCOL;
    private @Nullable Target target;
    private @Nullable Chain callee;
    private String warning = "";

    private RuleParser(String text, FilterTable table, Family family, FixedFacts facts) {
        this.words = new Tokens(Arguments.of(text));
        this.table = table;
        this.family = family;
        this.facts = facts;
        this.match = new Conditions(family);
        this.transport = new TransportOptions(family, match);
    }

    static ChainRule parse(Chain.Line line, FilterTable table, Family family, FixedFacts facts) {
        RuleParser parser = new RuleParser(line.text(), table, family, facts);
        parser.readOptions();
        Target target = parser.target != null ? parser.target : Target.NONE;
        return new ChainRule(line.rule(), line.line(), parser.match, target, parser.callee, parser.warning);
    }

    private void readOptions() {
        boolean appends = Tokens.lower(words.next("a command")).contains("-a");
        words.next("a chain");
        if (!appends && Numbers.isDecimal(words.peek())) {
            words.next("a position");
        }
        while (words.hasNext() && match.ofThisFamily) {
            boolean negated = words.accept("!");
            String option = Tokens.lower(words.next("an option"));
            if (!option.startsWith("-")) {
                throw new InputException("expected an option, not " + Tokens.quote(option));
            }
            read(option, negated || (takesOldStyleNegation(option) && words.accept("!")));
        }
        transport.check(protocol);
    }

    private static boolean takesOldStyleNegation(String option) {
        return switch (option) {
            case "-s", "-d", "-p", "-i", "-o", "--sport", "--dport" -> true;
            default -> false;
        };
    }

    private void read(String option, boolean negated) {
        switch (option) {
            case "-s", "--source", "--src" -> addresses(value(option), family.sourceField(), negated);
            case "-d", "--destination", "--dst" -> addresses(value(option), family.destinationField(), negated);
            case "--src-range" -> range(value(option), family.sourceField(), negated);
            case "--dst-range" -> range(value(option), family.destinationField(), negated);
            case "-p", "--protocol" -> protocol(value(option), negated);
            case "-i", "--in-interface" -> link(value(option), facts.in(), "--in-interface", negated);
            case "-o", "--out-interface" -> link(value(option), facts.out(), "--out-interface", negated);
            case "--state", "--ctstate" -> state(value(option), negated);
            case "-f", "--fragment" -> fragment(negated);
            default -> {
                if (!transport.option(option, negated, words)) {
                    readUnnegated(option, negated);
                }
            }
        }
    }

    private void readUnnegated(String option, boolean negated) {
        switch (option) {
            case "-m", "--match" -> module(Tokens.lower(value(option)));
            case "-j", "--jump" -> target(value(option), Target.JUMP);
            case "-g", "--goto" -> target(value(option), Target.GOTO);
            case "--comment", "--reject-with", "--log-prefix", "--nflog-prefix" -> value(option);
            case "-c", "--set-counters" -> skipValues();
            case "-4", "--ipv4", "-6", "--ipv6" -> {
                match.ofThisFamily = option.endsWith(family == Family.IPV4 ? "4" : "6");
                match.applies &= match.ofThisFamily;
            }
            default -> {
                if (match.refusals.isEmpty()) {
                    match.refusals.add("option " + Tokens.quote(option) + " is unknown or cannot be honoured");
                }
                skipValues();
                return;
            }
        }
        if (negated) {
            throw new InputException("'!' cannot stand before " + option);
        }
    }

    private String value(String option) {
        return Arguments.value(words, option);
    }

    private void skipValues() {
        while (words.hasNext() && !words.peek().startsWith("-") && !words.peek().equals("!")) {
            words.next("a value");
        }
    }

    private void addresses(String list, int field, boolean negated) {
        List<Box> boxes = boxes(
                family, Tokens.split(list, ",").stream().map(Network::parse).toList(), field);
        if (boxes.isEmpty() || (negated && boxes.size() > 1)) {
            throw new InputException("expected one address, or several without '!', not " + Tokens.quote(list));
        }
        if (boxes.size() == 1) {
            match.require(boxes.getFirst(), negated);
        } else {
            match.require(() -> boxes, false);
        }
    }

    private void range(String text, int field, boolean negated) {
        int dash = text.indexOf('-');
        Address first = Address.parse(dash < 0 ? text : text.substring(0, dash));
        Address last = Address.parse(text.substring(dash + 1));
        Family own = family;
        boxes(own, Network.range(first, last), field);
        match.require(() -> boxes(own, Network.range(first, last), field), negated);
    }

    private static List<Box> boxes(Family family, List<Network> networks, int field) {
        return networks.stream()
                .map(network -> network.restrict(Box.all(family), field))
                .toList();
    }

    private void protocol(String name, boolean negated) {
        int number = name.equalsIgnoreCase("all") || name.equalsIgnoreCase("ip") ? 0 : Protocols.NAMES.parse(name);
        match.require(number == 0 ? Box.all(family) : Boxes.protocol(family, number), negated);
        match.negatesProtocol = negated;
        protocol = negated ? NO_PROTOCOL : number;
        if (family == Family.IPV6 && number == AUTHENTICATION_HEADER) {
            match.refusals.add("-p ah cannot be honoured: IPv6 extension headers are stepped over, not tested");
        } else if (family == Family.IPV6
                && number != 0
                && !negated
                && Protocols.IPV6_EXTENSION_HEADERS.contains(number)) {
            match.require(List::of, false);
            warning = "-p never matches an IPv6 extension header, here or in the kernel";
        }
    }

    private void link(String pattern, @Nullable String fixed, String flag, boolean negated) {
        if (fixed == null && !pattern.equals("+")) {
            match.refusals.add("interface " + Tokens.quote(pattern) + " is tested; fix the interface with " + flag);
            return;
        }
        String name = fixed == null ? "" : fixed;
        boolean matches = FixedFacts.interfaceMatches(pattern, name);
        if (!matches && FixedFacts.interfaceMatches(Tokens.lower(pattern), Tokens.lower(name))) {
            match.refusals.add("interface " + Tokens.quote(pattern) + " differs from " + flag + " only in letter case");
        } else {
            match.applies &= matches != negated;
        }
    }

    private void state(String list, boolean negated) {
        List<String> tested = FixedFacts.states(list);
        List<String> fixed = facts.states();
        if (fixed == null) {
            match.refusals.add("connection state is tested, and none is kept; fix it with --assume-state, as in NEW");
        } else {
            match.applies &= Collections.disjoint(tested, fixed) == negated;
        }
    }

    private void fragment(boolean negated) {
        if (family == Family.IPV6) {
            throw new InputException("-f belongs to IPv4");
        }
        match.takesLaterFragments &= !negated;
        match.takesWholePackets &= negated;
    }

    private void module(String name) {
        String reason = switch (name) {
            case "comment", "iprange", "state", "conntrack" -> "";
            case "limit", "hashlimit", "statistic", "quota" -> "rates are not measured";
            case "recent", "connlimit", "connmark", "connbytes", "helper" -> "no connection state is kept";
            case "time" -> "rules cannot depend on the time";
            case "set" -> "the members of an ipset are not in this file";
            case "addrtype", "owner", "mark", "physdev", "policy", "rpfilter", "socket" ->
                "it asks the host, not the packet";
            default -> transport.module(name) ? "" : "rules test addresses, protocol, ports, TCP flags and ICMP types";
        };
        if (!reason.isEmpty()) {
            match.refusals.add(Tokens.quote("-m " + name) + " cannot be honoured: " + reason);
        }
    }

    private void target(String name, Target call) {
        if (target != null) {
            throw new InputException("the rule has two targets");
        }
        callee = call == Target.GOTO ? table.get(name) : table.find(name);
        if (callee != null && callee.isBuiltIn()) {
            throw new InputException("a rule cannot lead to the built-in chain " + callee.name);
        }
        target = callee != null ? call : builtInTarget(name);
    }

    private Target builtInTarget(String name) {
        return switch (Tokens.lower(name)) {
            case "accept" -> Target.ACCEPT;
            case "drop" -> Target.DROP;
            case "return" -> Target.RETURN;
            case "log", "nflog", "ulog", "audit" -> Target.NONE;
            case "reject" -> {
                warning = "REJECT denies, but no reply is sent";
                yield Target.DROP;
            }
            case "tcpmss", "mark", "connmark", "classify", "set", "led", "idletimer", "tee" -> {
                warning = "target " + Tokens.quote(name) + " decides nothing, and its effect is not reproduced";
                yield Target.NONE;
            }
            default -> {
                match.refusals.add("target " + Tokens.quote(name) + " is neither a declared chain nor one of ACCEPT,"
                        + " DROP, REJECT, RETURN and LOG");
                yield Target.DROP;
            }
        };
    }
}
