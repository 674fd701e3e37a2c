package io.bitcuts.rules.format.acl;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.syntax.Address;
import io.bitcuts.rules.syntax.Numbers;
import io.bitcuts.rules.syntax.Tokens;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads what follows a rule's addresses and ports. */
final class RuleOptions {
    private static final int IGMP = 2;
    private static final String LOG_LEVELS =
            "[0-7]|emergencies|alerts|critical|errors|warnings|notifications|informational|debugging|disable|default";

    private final Tokens words;
    private final Scope scope;
    private final ServiceReader services;
    private final TcpFlags flags;
    private final Map<String, List<Condition>> tests = new LinkedHashMap<>();
    private @Nullable Condition limit;
    private boolean fragmentsOnly;

    RuleOptions(Tokens words, Scope scope, ServiceReader services) {
        this.words = words;
        this.scope = scope;
        this.services = services;
        this.flags = new TcpFlags(scope.family(), scope.dialect() == Dialect.IOS, scope.warnings());
    }

    boolean fragmentsOnly() {
        return fragmentsOnly;
    }

    List<Condition> tests() {
        return tests.values().stream().flatMap(List::stream).toList();
    }

    /** It must come last in a guard, to count only the packets that meet all else. */
    @Nullable
    Condition limit() {
        return limit;
    }

    void readAll(String rule) {
        services.readIcmpType();
        while (words.hasNext()) {
            if (words.accept("fragments")) {
                fragmentsOnly = true;
            } else if (limit == null && words.accept("over")) {
                limit = RateLimit.read(words, rule, scope.family());
            } else if (!readTest() && !readSideEffect() && !(services.isTcp() && flags.read(words))) {
                Unsupported.refuseIfKnown(words.peek());
                if (services.services().stream().anyMatch(service -> service.protocol() == IGMP)) {
                    throw new InputException(
                            Tokens.quote(words.peek()) + " cannot be honoured: IGMP messages are not told apart");
                }
                throw new InputException(
                        TcpFlags.isKeyword(words.peek())
                                ? Tokens.quote(words.peek()) + " needs the protocol tcp"
                                : "unknown or misplaced word " + Tokens.quote(words.peek()));
            }
        }
        flags.conditions().forEach(services::require);
        if (fragmentsOnly && services.services().stream().anyMatch(Service::testsTransport)) {
            throw new InputException("'fragments' cannot go with ports, flags or types, which later fragments lack");
        }
    }

    /** Takes one condition beyond the five fields, if the next word starts one. */
    boolean readTest() {
        String keyword = words.peek();
        List<Condition> test;
        if (words.accept("time-range")) {
            test = scope.definitions().timeRange(words.next("a name"));
        } else if (words.accept("tracked")) {
            test = scope.definitions().tracked();
        } else {
            Condition field = FieldTests.read(words, scope.family());
            if (field == null) {
                return false;
            }
            test = List.of(field);
        }
        if (!tests.computeIfAbsent(keyword, _ -> test).equals(test)) {
            throw new InputException(Tokens.quote(keyword) + " is given twice; write a rule for each value");
        }
        return true;
    }

    /** Takes one option that makes a router do more than permit or deny, if the next word starts one. */
    private boolean readSideEffect() {
        String word = words.peek();
        if (Keywords.among(word, "nexthop nexthop1 nexthop2 nexthop3")
                || (word.equals("default") && words.peek(1).startsWith("nexthop"))) {
            readNextHop();
        } else if (words.accept("log") || words.accept("log-input")) {
            readLogOptions();
        } else if (words.accept("set")) {
            if (!Keywords.among(words.next("what to set"), "qos-group ttl dscp precedence")) {
                throw new InputException("'set' takes qos-group, ttl, dscp or precedence");
            }
            words.next("a value");
            scope.warn("'set' has no effect: frames are never changed");
        } else if (words.accept("reflect")) {
            words.next("a name");
            skipNumberAfter("timeout");
            scope.warn("'reflect' opens nothing; --stateful lets the replies in");
        } else if (words.accept("counter")) {
            words.next("a name");
        } else if (scope.isAsa() && word.equals("interval")) {
            skipNumberAfter("interval");
        } else if (words.accept("capture")) {
            skipNumberAfter("session");
        } else {
            return words.accept("icmp-off") || words.accept("icmp-on");
        }
        return true;
    }

    private void readNextHop() {
        words.accept("default");
        words.next("a next hop");
        while (words.accept("vrf") || words.accept("track")) {
            words.next("a name");
        }
        if (words.accept("ipv4") || words.accept("ipv6") || Address.resembles(words.peek())) {
            Address.parse(words.next("the next hop's address"));
        }
        scope.warn("next hops have no effect: a permitted packet leaves by the opposite port");
    }

    private void skipNumberAfter(String keyword) {
        if (words.accept(keyword)) {
            Numbers.parse(words.next("a number"), Integer.MAX_VALUE, keyword);
        }
    }

    /** IOS lets one word follow {@code log}. It could be a misspelt condition, so the user hears of it. */
    private void readLogOptions() {
        String word = words.peek();
        if (scope.isAsa()) {
            if (word.matches(LOG_LEVELS)) {
                words.next("a level");
            }
            skipNumberAfter("interval");
        } else if (words.hasNext()
                && words.peek(1).isEmpty()
                && !Keywords.isKeyword(word)
                && !RouterIcmp.of(scope.family()).knows(word)) {
            scope.warn(Tokens.quote(words.next("a tag")) + " is taken as the tag of 'log', and tests nothing");
        }
    }
}
