package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.format.iptables.ChainRule.Target;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Limits;
import io.bitcuts.rules.text.Messages;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The rules in force: those that the first chain can reach and that the user's facts leave true. */
final class Program {
    /**
     * A chain's rules in force.
     *
     * @param decidersFrom for each position and the end, how many deciding rules follow, with those of called chains
     */
    record Body(List<ChainRule> rules, double[] decidersFrom) {}

    private record Exit(ChainRule rule, List<Box> boxes) {
        boolean takesFrom(Conditions later, List<Box> laterBoxes, Space space) {
            return Boxes.overlap(boxes, laterBoxes)
                    && laterBoxes.stream()
                            .flatMap(box -> Boxes.and(List.of(box), boxes).stream())
                            .anyMatch(box ->
                                    !later.excludes(space, box) && !rule.match().excludes(space, box));
        }
    }

    private final Messages messages;
    private final Map<Chain, List<ChainRule>> parsed = new HashMap<>();
    private final Map<Chain, Body> bodies = new HashMap<>();
    private final Set<Chain> beingLinked = new HashSet<>();
    private final Set<Chain> approved = new HashSet<>();

    Program(FilterTable table, Family family, Chain start, FixedFacts facts, Messages messages) {
        this.messages = messages;
        for (Chain chain : table.chains.values()) {
            List<ChainRule> rules = new ArrayList<>();
            for (Chain.Line line : chain.lines) {
                messages.attempt(line.line(), () -> rules.add(RuleParser.parse(line, table, family, facts)));
            }
            rules.stream()
                    .filter(rule -> !rule.match().ofThisFamily)
                    .forEach(rule -> messages.warnOnce(rule.line(), otherFamilyWarning(family)));
            rules.removeIf(rule -> !rule.match().applies);
            parsed.put(chain, rules);
        }
        link(start);
        approve(start);
    }

    private static String otherFamilyWarning(Family family) {
        return family == Family.IPV4
                ? "the table is read as IPv4, so rules with -6 are not in force"
                : "the table is read as IPv6, so rules with -4 are not in force";
    }

    Body body(Chain chain) {
        return Objects.requireNonNull(bodies.get(chain));
    }

    private void link(Chain chain) {
        if (bodies.containsKey(chain)) {
            return;
        }
        if (!beingLinked.add(chain)) {
            throw messages.fatal("chain " + Tokens.quote(chain.name) + " leads back to itself");
        }
        if (beingLinked.size() > Limits.MAX_CHAIN_DEPTH) {
            throw messages.fatal("chains are nested deeper than the limit of " + Limits.MAX_CHAIN_DEPTH);
        }
        List<ChainRule> rules = Objects.requireNonNull(parsed.get(chain));
        double[] decidersFrom = new double[rules.size() + 1];
        for (int at = rules.size() - 1; at >= 0; at--) {
            ChainRule rule = rules.get(at);
            if (rule.callee() != null) {
                link(rule.callee());
            }
            decidersFrom[at] = decidersFrom[at + 1] + deciders(rule);
        }
        beingLinked.remove(chain);
        bodies.put(chain, new Body(rules, decidersFrom));
    }

    /** How many deciding rules a rule stands for. */
    double deciders(ChainRule rule) {
        if (rule.callee() != null) {
            return body(rule.callee()).decidersFrom()[0];
        }
        return rule.target() == Target.ACCEPT || rule.target() == Target.DROP ? 1 : 0;
    }

    /** Reports each rule in force, with the earlier exits from its chain that overlap it. */
    void explainTo(ChainFlow flow, Space space) {
        List<Box> all = List.of(Box.all(space.family()));
        for (Body body : bodies.values()) {
            List<Exit> exits = new ArrayList<>();
            for (ChainRule rule : body.rules()) {
                List<Box> own = rule.match().narrow(space, all);
                flow.inForce(
                        rule.number(),
                        exits.stream()
                                .filter(exit -> exit.takesFrom(rule.match(), own, space))
                                .map(exit -> exit.rule().number())
                                .limit(Limits.MAX_MESSAGES)
                                .toList());
                if (rule.leavesChain() && rule.match().refusals.isEmpty()) {
                    exits.add(new Exit(rule, own));
                }
            }
        }
    }

    /** Refuses what cannot be honoured, wherever it could change a verdict. */
    private void approve(Chain chain) {
        if (!approved.add(chain)) {
            return;
        }
        Body body = body(chain);
        for (int at = 0; at < body.rules().size(); at++) {
            ChainRule rule = body.rules().get(at);
            boolean matters = deciders(rule) > 0 || (rule.leavesChain() && body.decidersFrom()[at + 1] > 0);
            if (matters && !rule.match().refusals.isEmpty()) {
                messages.error(rule.line(), String.join("; also ", rule.match().refusals));
            }
            if (!rule.warning().isEmpty()) {
                messages.warnOnce(rule.line(), rule.warning());
            }
            if (rule.callee() != null) {
                approve(rule.callee());
            }
        }
    }
}
