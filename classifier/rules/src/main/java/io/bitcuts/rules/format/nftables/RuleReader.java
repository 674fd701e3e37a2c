package io.bitcuts.rules.format.nftables;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.format.chains.Chain;
import io.bitcuts.rules.format.chains.ChainRule;
import io.bitcuts.rules.format.chains.ChainRule.Target;
import io.bitcuts.rules.format.chains.Facts;
import io.bitcuts.rules.format.chains.HostFacts;
import io.bitcuts.rules.format.chains.RuleDraft;
import io.bitcuts.rules.format.nftables.Selector.Masked;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Grouping;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Transport;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.Protocols;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Limits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads one rule, from left to right as the kernel runs it. What cannot be honoured is only noted, since it does no
 * harm on a rule that is out of reach or decides nothing.
 */
final class RuleReader {
    private static final Map<String, String> OPERATORS =
            Map.of("eq", "==", "ne", "!=", "lt", "<", "gt", ">", "le", "<=", "ge", ">=", "!", "!");
    private static final Set<String> ACTING = Set.of(
            "accept",
            "drop",
            "reject",
            "return",
            "jump",
            "goto",
            "queue",
            "vmap",
            "set",
            "add",
            "update",
            "delete",
            "meter",
            "notrack",
            "name",
            "fwd",
            "tproxy",
            "synproxy",
            "target");

    private static final int MAX_BRANCHES = Limits.MAX_ENTRIES_PER_RULE;

    private final NftablesTable table;
    private final Lookups lookups;
    private final Function<NftablesTable.Lines, Chain> chains;
    private final NftablesTable.Line line;
    private final List<String> spelling;
    private int branches;
    private int depth;

    RuleReader(
            NftablesTable table,
            Lookups lookups,
            Function<NftablesTable.Lines, Chain> chains,
            NftablesTable.Line line) {
        this.table = table;
        this.lookups = lookups;
        this.chains = chains;
        this.line = line;
        this.spelling = new ArrayList<>(line.tokens().stream().map(Token::text).toList());
    }

    List<ChainRule> read(Facts facts) {
        return rest(new RuleDraft(line.number(), line.statement().place(), facts), new Cursor(line.tokens()));
    }

    private List<ChainRule> rest(RuleDraft rule, Cursor words) {
        if (++depth > Limits.MAX_CHAIN_DEPTH || ++branches > MAX_BRANCHES) {
            throw new InputException(
                    "the rule expands past the limit of " + MAX_BRANCHES + " parts, or nests too deep");
        }
        List<ChainRule> ending = null;
        while (ending == null && words.hasNext() && rule.applies()) {
            List<Token> unread = words.rest();
            try {
                ending = statement(rule, words);
            } catch (InputException cannot) {
                rule.refuse(String.valueOf(cannot.getMessage()));
                ending = List.of(rule.finish(onlyReports(unread) ? Target.NONE : Target.DROP, null));
            }
        }
        depth--;
        return ending != null ? ending : List.of(rule.finish(Target.NONE, null));
    }

    /** Whether words that were not understood end by counting or logging, and hold nothing that could do more. */
    private static boolean onlyReports(List<Token> tokens) {
        List<String> keywords = tokens.stream().map(Token::keyword).toList();
        int first = IntStream.range(0, keywords.size())
                .filter(at -> Set.of("log", "counter").contains(keywords.get(at)))
                .findFirst()
                .orElse(0);
        Cursor tail = new Cursor(tokens.subList(first, tokens.size()));
        try {
            skipReports(tail);
        } catch (InputException more) {
            return false;
        }
        return Collections.disjoint(keywords, ACTING);
    }

    private static void skipReports(Cursor words) {
        while (words.hasNext()) {
            if (!Effects.skipReport(words)) {
                words.expectEnd();
            }
        }
    }

    /** Gives the finished rules if the statement ends the rule, and otherwise null. */
    private @Nullable List<ChainRule> statement(RuleDraft rule, Cursor words) {
        if (Effects.skipReport(words)) {
            return null;
        }
        String first = words.peek();
        int position = words.position();
        Supplier<String> name = () -> rule.ownName(spelling, position);
        if (Set.of("accept", "drop", "reject", "return", "continue", "jump", "goto")
                .contains(first)) {
            return verdict(rule, words);
        } else if (words.accept("limit")) {
            limit(rule, words, name.get());
        } else if (first.equals("ct") && words.token(1).keyword().equals("count")) {
            words.skip(2);
            count(rule, Meters.connections(words, name.get(), Grouping.TOGETHER), words);
        } else if (words.accept("add", "update", "delete")) {
            NamedSet set = table.set(words.text("a set").replaceFirst("^@", ""));
            Meters.perKey(rule, first, table.qualify(set.name), set, Cursor.inside(words.braces()));
        } else if (words.accept("meter")) {
            String meter = table.qualify(words.text("a name"));
            words.skip(words.accept("size") ? 1 : 0);
            Meters.perKey(rule, first, meter, null, Cursor.inside(words.braces()));
        } else if (words.accept("notrack")) {
            HostFacts.untrack(rule);
        } else if (words.accept("flow")) {
            words.skip(words.accept("add", "offload") ? 1 : 0);
            rule.warn("flows are not offloaded, so all their packets meet the rules");
        } else if (words.accept("xt")) {
            return foreign(rule, words);
        } else {
            return expression(rule, words, name);
        }
        return null;
    }

    private void limit(RuleDraft rule, Cursor words, String ownName) {
        if (words.accept("name")) {
            String name = words.text("a name");
            Cursor rate = new Cursor(NftablesTable.declared(table.limits.get(name), "limit", name));
            rule.testShared(Meters.limit(rate, table.qualify(name), Grouping.TOGETHER), false);
        } else {
            count(rule, Meters.limit(words, ownName, Grouping.TOGETHER), words);
        }
    }

    /** Both IP versions and both directions spend a rule's tokens, even where only one of them can get to its verdict. */
    private static void count(RuleDraft rule, Condition count, Cursor rest) {
        if (rest.rest().stream().map(Token::keyword).anyMatch(ACTING::contains)) {
            rule.testShared(count, false);
        } else {
            rule.test(count, false);
        }
    }

    /** What iptables-nft has left in the ruleset, and nft lists without its options. */
    private static @Nullable List<ChainRule> foreign(RuleDraft rule, Cursor words) {
        String kind = words.keyword("match or target");
        String name = words.text("a name");
        if (name.equals("REJECT")) {
            return List.of(rule.finish(Target.DROP, null));
        }
        if (!Set.of("comment", "LOG", "NFLOG", "TCPMSS", "CHECKSUM").contains(name)) {
            rule.refuse(
                    "the options of this iptables " + kind + " are not in the file; give the output of iptables-save");
            return kind.equals("target") ? List.of(rule.finish(Target.DROP, null)) : null;
        }
        return null;
    }

    private List<ChainRule> verdict(RuleDraft rule, Cursor words) {
        String verb = words.keyword("a verdict");
        Chain callee = null;
        Target target = switch (verb) {
            case "accept" -> Target.ACCEPT;
            case "drop" -> Target.DROP;
            case "reject" -> reject(rule, words);
            case "return" -> Target.RETURN;
            case "continue" -> Target.NONE;
            case "jump", "goto" -> {
                callee = callee(rule, words);
                yield verb.equals("jump") ? Target.JUMP : Target.GOTO;
            }
            default -> throw new InputException("expected a verdict, not " + Tokens.quote(verb));
        };
        skipReports(words);
        return List.of(rule.finish(target, callee));
    }

    private Chain callee(RuleDraft rule, Cursor words) {
        List<Statement> block = words.block();
        if (block != null) {
            List<ChainRule> inner = new ArrayList<>();
            for (Statement statement : block) {
                // The counts of each rule inside are its own.
                spelling.add(";");
                inner.addAll(rest(rule.blank(), new Cursor(statement.tokens())));
            }
            return Chain.of(inner);
        }
        NftablesTable.Lines callee = table.chain(words.text("a chain"));
        if (callee.hook != null) {
            throw new InputException("a rule cannot lead to the base chain " + Tokens.quote(callee.name));
        }
        return chains.apply(callee);
    }

    /** nft lets the rule match only packets that can be answered in the way that it names. */
    private static Target reject(RuleDraft rule, Cursor words) {
        if (words.accept("with")) {
            String reply = words.keyword("a kind of reply");
            words.accept("type");
            words.text("a reply");
            switch (reply) {
                case "tcp" -> rule.key().require(Boxes.protocol(rule.family(), Transport.TCP), false);
                case "icmp", "icmpv6" ->
                    rule.key().require(rule.family() == (reply.equals("icmp") ? Family.IPV4 : Family.IPV6));
                case "icmpx" -> {}
                default -> throw new InputException("unknown kind of reply " + Tokens.quote(reply));
            }
        }
        rule.warn("reject denies, but no reply is sent");
        return Target.DROP;
    }

    private @Nullable List<ChainRule> expression(RuleDraft rule, Cursor words, Supplier<String> ownName) {
        List<Masked> key = Selector.concatenation(words);
        if (words.accept("set")) {
            Effects.assign(rule, key.getFirst().selector(), words);
            return null;
        }
        key.forEach(part -> part.selector().implied().accept(rule));
        if (!rule.applies()) {
            return null;
        }
        boolean maps = words.accept("vmap");
        String operator =
                OPERATORS.containsValue(words.peek()) ? words.peek() : OPERATORS.getOrDefault(words.peek(), "");
        words.skip(operator.isEmpty() ? 0 : 1);
        boolean negated = operator.equals("!=");
        List<Statement> block = words.block();
        NamedSet set = block == null && words.peek().startsWith("@")
                ? lookups.usable(rule, words.text("a set").substring(1))
                : null;
        boolean single = block == null && set == null;
        List<Element> elements =
                block != null ? Element.all(block) : single ? List.of(Element.value(words, true)) : List.of();
        if (single
                && key.size() == 1
                && !maps
                && elements.getFirst().parts().size() == 1
                && !namesAuthentication(rule, key, operator, elements)) {
            key.getFirst().require(rule, operator, elements.getFirst().parts());
            return null;
        }
        if ((maps && (single || !operator.isEmpty() || (set != null && set.isDynamic())))
                || !Set.of("", "==", "!=").contains(operator)) {
            throw new InputException("a set or a map cannot be compared in this way");
        }
        if (set != null && !maps && lookups.byName(rule, key, set, negated)) {
            return null;
        }
        List<Element> members = set != null ? List.copyOf(set.elements.values()) : elements;
        return maps
                ? verdictMap(rule, key, members, words, ownName)
                : lookUp(rule, key, members, operator, words, ownName);
    }

    /** nft does not step over IPv6's authentication header, but takes it for the protocol. */
    private static boolean namesAuthentication(
            RuleDraft rule, List<Masked> key, String operator, List<Element> members) {
        return rule.family() == Family.IPV6
                && key.size() == 1
                && key.getFirst().selector().name().equals("meta l4proto")
                && Set.of("", "==").contains(operator)
                && members.stream()
                        .anyMatch(member -> Set.of("ah", "" + Protocols.AUTHENTICATION_HEADER)
                                .contains(member.parts().getFirst().getFirst()));
    }

    private @Nullable List<ChainRule> lookUp(
            RuleDraft rule,
            List<Masked> key,
            List<Element> members,
            String operator,
            Cursor words,
            Supplier<String> ownName) {
        boolean negated = operator.equals("!=");
        if (namesAuthentication(rule, key, operator, members)) {
            return rule.branch(List.of(true, false), (way, authenticated) -> {
                if (!authenticated) {
                    lookups.expand(way, key, members, false, ownName);
                }
                way.test(Condition.hasHeader(Protocols.AUTHENTICATION_HEADER), !authenticated);
                return rest(way, words.fork());
            });
        }
        if (lookups.expand(rule, key, members, negated, ownName)) {
            return null;
        }
        if (negated || testsMark(key)) {
            throw new InputException(
                    "a concatenation of these fields is honoured only without '!=' and without the mark");
        }
        return rule.branch(members, (way, member) -> {
            Lookups.requireMember(way, key, member);
            return rest(way, words.fork());
        });
    }

    private static boolean testsMark(List<Masked> key) {
        return key.stream().anyMatch(part -> part.selector().name().equals("meta mark"));
    }

    private List<ChainRule> verdictMap(
            RuleDraft rule, List<Masked> key, List<Element> members, Cursor words, Supplier<String> ownName) {
        skipReports(words);
        BiConsumer<RuleDraft, Element> require = (way, member) -> {
            if (!member.isCatchAll()) {
                Lookups.requireMember(way, key, member);
            } else if (!lookups.expand(
                    way,
                    key,
                    members.stream().filter(other -> !other.isCatchAll()).toList(),
                    true,
                    ownName)) {
                throw new InputException("'*' cannot be honoured in a map of these fields");
            }
        };
        // A callee may change the mark to another key's. So those jumps become the gotos of one chain, which runs last.
        Map<Boolean, List<Element>> late = members.stream()
                .collect(Collectors.partitioningBy(
                        member -> testsMark(key) && new Cursor(member.data()).accept("jump")));
        List<ChainRule> gotos = new ArrayList<>();
        for (Element member : late.getOrDefault(true, List.of())) {
            RuleDraft way = rule.blank();
            require.accept(way, member);
            gotos.add(way.finish(
                    Target.GOTO,
                    callee(
                            way,
                            new Cursor(member.data().subList(1, member.data().size())))));
        }
        List<Optional<Element>> ways = Stream.concat(
                        late.getOrDefault(false, List.of()).stream().map(Optional::of),
                        gotos.isEmpty() ? Stream.empty() : Stream.of(Optional.<Element>empty()))
                .toList();
        return rule.branch(ways, (way, member) -> {
            member.ifPresent(present -> require.accept(way, present));
            return member.isPresent()
                    ? verdict(way, new Cursor(member.get().data()))
                    : List.of(way.finish(Target.JUMP, Chain.of(gotos)));
        });
    }
}
