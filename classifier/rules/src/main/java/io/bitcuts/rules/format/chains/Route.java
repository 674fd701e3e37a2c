package io.bitcuts.rules.format.chains;

import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.format.ReadOptions;
import io.bitcuts.rules.format.RuleCollector;
import io.bitcuts.rules.format.chains.ChainRule.Target;
import io.bitcuts.rules.format.chains.Program.Body;
import io.bitcuts.rules.format.chains.Program.Linked;
import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.guard.Field;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.Tokens;
import io.bitcuts.rules.text.Messages;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a rule set of the base chains that a packet passes on one way through a firewall. */
public final class Route {
    private static final int NEIGHBOUR_SOLICITATION = 135;
    private static final int NEIGHBOUR_ADVERTISEMENT = 136;
    private static final int MAX_HOP_LIMIT = 255;

    /** @param main whether it is a filter chain of the chosen hook */
    private record Stage(
            Program program,
            Facts facts,
            Action policy,
            boolean main,
            @Nullable BaseChain base) {}

    private final Firewall firewall;
    private final ReadOptions options;
    private final RuleCollector rules;
    private final Messages messages;
    private final @Nullable Hook hook;
    private final Set<String> said = new HashSet<>();
    private final SortedSet<Integer> dependOnNat = new TreeSet<>();

    private Route(Firewall firewall, ReadOptions options, RuleCollector rules) {
        this.firewall = firewall;
        this.options = options;
        this.rules = rules;
        this.messages = rules.messages();
        this.hook = options.chain() == null ? HookChoice.only(firewall, messages) : Hook.named(options.chain());
    }

    /** {@code flow}, if given, learns what the entries do not show. */
    public static RuleSet read(Firewall firewall, ReadOptions options, RuleCollector rules, @Nullable ChainFlow flow) {
        rules.messages().throwIfErrors();
        return new Route(firewall, options, rules).read(flow);
    }

    private RuleSet read(@Nullable ChainFlow flow) {
        if (hook != null) {
            firewall.chosen(hook);
        }
        Map<Family, List<Stage>> ways = new EnumMap<>(Family.class);
        firewall.families().forEach(family -> ways.put(family, inForce(stages(family))));
        if (hook == null && ways.values().stream().allMatch(List::isEmpty)) {
            throw messages.fatal("has no chain " + Tokens.quote(String.valueOf(options.chain())));
        }
        ways.values().forEach(stages -> stages.forEach(stage -> report(stage, stage.equals(stages.getLast()))));
        messages.throwIfErrors();
        firewall.translations().warn(dependOnNat, rules);
        Action defaultAction = ways.values().stream()
                .filter(stages -> !stages.isEmpty())
                .map(Route::policy)
                .findFirst()
                .orElse(Action.PERMIT);
        ways.forEach((family, stages) -> {
            List<Body> bodies = stages.stream()
                    .map(stage -> withPolicy(stage, stage.equals(stages.getLast())))
                    .toList();
            for (Space space : List.of(Space.whole(family), Space.laterFragments(family))) {
                new Flattener(space, policy(stages), rules, flow).flatten(bodies);
                if (!policy(stages).equals(defaultAction)) {
                    rules.add(space, new Entry(Box.all(family), Verdict.NO_RULE, policy(stages)));
                }
            }
            if (flow != null) {
                stages.forEach(stage ->
                        stage.program().bodies().forEach(body -> Exits.explain(body, Space.whole(family), flow)));
            }
        });
        return rules.finishEvenIfEmpty(defaultAction);
    }

    private static Action policy(List<Stage> stages) {
        return stages.isEmpty() ? Action.PERMIT : stages.getLast().policy();
    }

    private List<Stage> stages(Family family) {
        if (hook != null) {
            Set<Hook> way = hook.way();
            return firewall.baseChains(family).stream()
                    .filter(base -> way.contains(base.hook()) && seesThePort(base))
                    .sorted(Comparator.comparing(BaseChain::hook)
                            .thenComparing(base -> !base.bridged())
                            .thenComparingInt(BaseChain::priority))
                    .map(base -> stage(base.chain(), Facts.of(options, family, hook, base), base))
                    .toList();
        }
        Chain chain = firewall.chain(family, String.valueOf(options.chain()));
        if (chain == null) {
            return List.of();
        }
        BaseChain base = firewall.baseChains(family).stream()
                .filter(each -> each.chain() == chain)
                .findFirst()
                .orElse(null);
        if (base == null) {
            warn(
                    Place.at(Messages.NO_LINE),
                    "chain " + Tokens.quote(chain.name) + " has no policy, so the default is to deny");
        }
        return List.of(stage(chain, Facts.of(options, family, base == null ? null : base.hook(), base), base));
    }

    private Stage stage(Chain chain, Facts facts, @Nullable BaseChain base) {
        Action policy = base == null ? Action.DENY : base.policy();
        boolean main =
                base == null || hook == null || (base.hook() == hook && (base.priority() >= 0 || base.bridged()));
        return new Stage(new Program(chain, facts, main || !policy.passes(), messages), facts, policy, main, base);
    }

    /** Where the port has no name, a chain is taken to be its own unless other interfaces have chains too. */
    private boolean seesThePort(BaseChain base) {
        boolean ingress = base.hook() == Hook.INGRESS;
        String port = ingress ? options.inInterface() : options.outInterface();
        if (base.devices().isEmpty() || port != null || base.devices().equals(List.of("lo"))) {
            return base.devices().isEmpty() || (port != null && base.devices().contains(port));
        }
        String advice = "; name the ports with --interfaces, or fix it with "
                + (ingress ? "--in-interface" : "--out-interface");
        boolean alone = firewall.families().stream()
                .flatMap(family -> firewall.baseChains(family).stream())
                .allMatch(
                        other -> other.hook() != base.hook() || other.devices().equals(base.devices()));
        if (alone) {
            warn(
                    base.place(),
                    "every packet is taken to pass interface "
                            + Tokens.quote(base.devices().getFirst()) + advice);
        } else {
            refuse(
                    base.place(),
                    "the chain sees only interface "
                            + Tokens.quote(base.devices().getFirst()) + advice);
        }
        return true;
    }

    /** Leaves out the base chains that pass every packet, but for the last that has rules to count them. */
    private List<Stage> inForce(List<Stage> stages) {
        Set<Variable> tested = new HashSet<>();
        stages.reversed().forEach(stage -> stage.program().link(tested));
        for (int known = -1; known != tested.size(); ) {
            tested.removeIf(variable -> !variable.lasts());
            known = tested.size();
            stages.reversed().forEach(stage -> stage.program().link(tested));
            tested.removeIf(variable -> !variable.lasts());
        }
        List<Stage> kept = new ArrayList<>();
        for (Stage stage : stages.reversed()) {
            Body body = stage.program().body();
            if (body.restricts()
                    || !stage.policy().passes()
                    || (kept.isEmpty() && stage.main() && !body.rules().isEmpty())) {
                kept.addFirst(stage);
            } else {
                stage.program().report((_, _) -> {}, this::warn);
            }
            stage.program().testsOfTranslation().forEach(rule -> dependOnNat.add(rule.number()));
        }
        return hook == null ? stages : kept;
    }

    private void report(Stage stage, boolean last) {
        stage.program().report(this::refuse, this::warn);
        boolean translated = stage.base() == null || stage.base().hook().compareTo(Hook.INPUT) >= 0;
        for (Body body : stage.program().bodies()) {
            for (int at = 0; at < body.rules().size(); at++) {
                ChainRule rule = body.rules().get(at).rule();
                if (translated
                        && body.matters(at)
                        && firewall.translations().lead(rule.match().bounds())) {
                    dependOnNat.add(rule.number());
                }
                if (rule.callee() != null
                        || rule.target() == Target.RETURN
                        || (rule.target() == Target.ACCEPT && !last)) {
                    rules.steers(rule.number());
                }
            }
        }
    }

    private void refuse(Place place, String cause) {
        if (said.add(place + cause)) {
            messages.error(place.line(), place.say(cause));
        }
    }

    private void warn(Place place, String warning) {
        if (said.add(warning)) {
            messages.warnOnce(place.line(), place.say(warning));
        }
    }

    /** A base chain, and after it the rules that its policy stands for. The last one's is the default action. */
    private static Body withPolicy(Stage stage, boolean last) {
        Body body = stage.program().body();
        Family family = stage.facts().family();
        List<Linked> all = new ArrayList<>(List.of(implied(new Conditions(family), Target.JUMP, body)));
        // A router's FORWARD chain never sees neighbour discovery, which on a wire must cross.
        if (!stage.policy().passes()
                && family == Family.IPV6
                && stage.base() != null
                && stage.base().hook() == Hook.FORWARD
                && !stage.base().bridged()) {
            Conditions discovery = new Conditions(family);
            discovery.require(Boxes.protocol(family, family.icmp()), false);
            discovery.require(
                    Stream.of(NEIGHBOUR_SOLICITATION, NEIGHBOUR_ADVERTISEMENT)
                            .map(type -> Boxes.detail(family, type << Byte.SIZE, 0xFF00))
                            .toList(),
                    false);
            discovery.requireLaterFragment(false);
            discovery.steps = List.of(Condition.between(Field.TTL, MAX_HOP_LIMIT, MAX_HOP_LIMIT));
            all.add(implied(discovery, Target.ACCEPT, null));
        }
        if (!stage.policy().passes() && !last) {
            all.add(implied(new Conditions(family), Target.DROP, null));
        }
        return all.size() == 1 ? body : Body.of(all, true);
    }

    private static Linked implied(Conditions match, Target target, @Nullable Body callee) {
        ChainRule rule = new ChainRule(Verdict.NO_RULE, Place.at(Messages.NO_LINE), match, target, null);
        return new Linked(rule, match.steps, callee, callee == null ? 1 : callee.deciders());
    }
}
