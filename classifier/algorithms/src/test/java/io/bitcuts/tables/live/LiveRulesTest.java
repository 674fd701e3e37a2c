package io.bitcuts.tables.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.bitcuts.rules.InputException;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Key;
import io.bitcuts.rules.header.RandomBoxes;
import io.bitcuts.rules.model.Action;
import io.bitcuts.rules.model.Entry;
import io.bitcuts.rules.model.Rule;
import io.bitcuts.rules.model.RuleSet;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.model.Verdict;
import io.bitcuts.tables.guard.GuardMemory;
import io.bitcuts.tables.key.KeyBurst;
import io.bitcuts.tables.policy.Algorithm;
import io.bitcuts.tables.policy.Policy;
import io.bitcuts.tables.table.BuildOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class LiveRulesTest {
    private static final Runnable NO_COMMIT = () -> {};

    private record Model(String text, List<Box> boxes, Action action) {}

    private final Random random = new Random(7);
    private final List<Model> model = new ArrayList<>();
    private final List<Box> everyBox = new ArrayList<>();
    private Space space = Space.IPV4;
    private RandomBoxes boxes = new RandomBoxes(Family.IPV4, 1, true);

    private Model newRule() {
        List<Box> own = random.nextInt(40) == 0 ? List.of(Box.all(space.family())) : boxes.boxes(1 + random.nextInt(3));
        everyBox.addAll(own);
        return new Model("rule " + everyBox.size(), own, random.nextBoolean() ? Action.PERMIT : Action.DENY);
    }

    private RuleSet ruleSet(List<Model> rules) {
        List<Entry> entries = new ArrayList<>();
        for (int index = 0; index < rules.size(); index++) {
            for (Box box : rules.get(index).boxes()) {
                entries.add(new Entry(box, index + 1, rules.get(index).action()));
            }
        }
        List<Rule> texts = rules.stream()
                .map(rule -> new Rule(1, rule.text(), rule.text().endsWith("-j web")))
                .toList();
        return new RuleSet("test", "test", texts, Map.of(space, entries), Action.forward(3), List.of());
    }

    private RuleList start(int rules) {
        IntStream.range(0, rules).forEach(count -> model.add(newRule()));
        return RuleList.of(ruleSet(model), 1);
    }

    private RuleList randomEdit(RuleList list) {
        // Edits near the top uncover the most.
        int index = random.nextInt(1 + random.nextInt(model.size() + 1));
        if (index < model.size() && random.nextBoolean()) {
            model.remove(index);
            return list.delete(index + 1);
        }
        model.add(index, newRule());
        return list.insert(index + 1, ruleSet(List.of(model.get(index))));
    }

    private void assertAgreesWithModel(Policy policy, RuleList list) {
        RuleSet expected = ruleSet(model);
        List<Box> inOrder = expected.boxes(space);
        KeyBurst burst = new KeyBurst(space.family());
        List<Key> keys = boxes.keys(everyBox, 1 + random.nextInt(KeyBurst.CAPACITY));
        keys.forEach(burst::add);
        int[] verdicts = new int[keys.size()];
        policy.decide(space, burst, verdicts);
        for (int index = 0; index < keys.size(); index++) {
            int match = RandomBoxes.firstMatch(inOrder, keys.get(index));
            int wanted = match < 0
                    ? Verdict.of(Verdict.NO_RULE, Action.forward(3))
                    : expected.entries(space).get(match).verdict();
            assertThat(Verdict.of(list.number(Verdict.rule(verdicts[index])), Verdict.action(verdicts[index])))
                    .isEqualTo(wanted);
        }
    }

    private void use(Space chosen, long seed) {
        space = chosen;
        boxes = new RandomBoxes(chosen.family(), seed, true);
    }

    @ParameterizedTest
    @CsvSource({"IPV4, 0", "IPV4, 5", "IPV4, 400", "IPV6, 200", "IPV4_LATER_FRAGMENT, 100"})
    void overlaysAloneGiveTheFirstMatch(Space chosen, int rules) {
        use(chosen, rules);
        LivePolicy policy = LivePolicy.build(start(rules), Algorithm.BITCUTS, BuildOptions.DEFAULTS, new GuardMemory());
        for (int edit = 0; edit < 300; edit++) {
            policy = policy.edited(randomEdit(policy.rules()));
            assertAgreesWithModel(policy, policy.rules());
        }
        assertThat(policy.pendingEdits()).isEqualTo(300);
        policy.closeBase();
    }

    @ParameterizedTest
    @CsvSource({"IPV4, 0", "IPV4, 300", "IPV6, 100"})
    void editsInPlaceGiveTheFirstMatch(Space chosen, int rules) {
        use(chosen, rules);
        try (EditableRules live =
                EditableRules.open(start(rules), Algorithm.named("precuts"), BuildOptions.DEFAULTS, Runnable::run)) {
            for (int edit = 0; edit < 150; edit++) {
                live.edit(randomEdit(live.current().rules()));
                assertAgreesWithModel(live.current().policy(), live.current().rules());
            }
        }
    }

    @Test
    void mergesKeepTheEditsThatCameMeanwhileAndEndWithNonePending() {
        List<String> warnings = new ArrayList<>();
        try (LiveRules live = new LiveRules(start(300), Algorithm.BITCUTS, BuildOptions.DEFAULTS, warnings::add)) {
            for (int edit = 1; edit <= 700; edit++) {
                live.edit(randomEdit(live.rules()), NO_COMMIT);
                // The monitor keeps a merge from freeing the tables under this lookup.
                synchronized (live) {
                    assertAgreesWithModel(live.policy(), live.rules());
                }
            }
            while (live.policy().pendingEdits() > 0) {
                LockSupport.parkNanos(5_000_000);
            }
            assertAgreesWithModel(live.policy(), live.rules());
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void theMemoryLimitHoldsForEditsAndARefusalChangesNothing() {
        long limitBytes = 20_000;
        BuildOptions options = BuildOptions.DEFAULTS.withMemoryLimit(OptionalLong.of(limitBytes));
        try (LiveRules live = new LiveRules(start(10), Algorithm.LINEAR, options, warning -> {})) {
            assertThatThrownBy(() -> {
                        while (true) {
                            Model rule = newRule();
                            live.edit(live.rules().insert(1, ruleSet(List.of(rule))), NO_COMMIT);
                            model.addFirst(rule);
                            assertThat(live.policy().bytes()).isLessThanOrEqualTo(limitBytes);
                        }
                    })
                    .isInstanceOf(InputException.class);
            assertThat(live.rules().size()).isEqualTo(model.size());
            assertAgreesWithModel(live.policy(), live.rules());
        }
    }

    @Test
    void aCommitThatFailsLeavesTheRules() {
        try (LiveRules live = new LiveRules(start(10), Algorithm.BITCUTS, BuildOptions.DEFAULTS, warning -> {})) {
            assertThatThrownBy(() -> live.edit(live.rules().delete(1), () -> {
                        throw new IllegalStateException("disk full");
                    }))
                    .hasMessage("disk full");
            assertThat(live.rules().revision()).isEqualTo(1);
            assertAgreesWithModel(live.policy(), live.rules());
        }
    }

    @Test
    void aRuleKeepsItsSlotAcrossEditsAndReloads() {
        RuleList first = start(4);
        Model respelled =
                new Model("other words", model.get(2).boxes(), model.get(2).action());
        RuleList edited = first.delete(1).insert(3, ruleSet(List.of(newRule())));
        assertThat(IntStream.rangeClosed(1, 4).map(edited::slot)).containsExactly(2, 3, 1, 4);
        RuleList reloaded = edited.replacedBy(ruleSet(List.of(model.get(3), respelled, newRule(), model.get(3))));
        assertThat(IntStream.rangeClosed(1, 4).map(reloaded::slot)).containsExactly(4, 3, 5, 6);
    }

    @Test
    void editsThatCannotBeExactAreRefused() {
        model.add(new Model("-A INPUT -i lo -j ACCEPT", List.of(boxes.box()), Action.PERMIT));
        model.add(new Model("[3:180] -A INPUT -p tcp -j web", List.of(), Action.DENY));
        model.add(new Model("-A web -p tcp --dport 80 -j DROP", List.of(boxes.box()), Action.DENY));
        RuleList list = RuleList.of(ruleSet(model), 1);
        RuleSet single = ruleSet(List.of(newRule()));
        assertThatThrownBy(() -> list.delete(2)).hasMessageContaining("between chains");
        assertThatThrownBy(() -> list.insert(3, single)).hasMessageContaining("insert at 2 or before");
        assertThatThrownBy(() -> list.insert(5, single)).hasMessageContaining("from 1 to 4");
        assertThatThrownBy(() -> list.delete(0)).hasMessageContaining("from 1 to 3");
        assertThat(list.insert(2, single).delete(4).size()).isEqualTo(3);
    }
}
