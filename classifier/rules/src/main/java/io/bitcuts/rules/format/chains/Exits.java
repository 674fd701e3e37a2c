package io.bitcuts.rules.format.chains;

import io.bitcuts.rules.format.ChainFlow;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.text.Limits;
import java.util.ArrayList;
import java.util.List;

/** Tells {@code check} which rules are in force, and which earlier exits from their chains take packets from them. */
final class Exits {
    private record Exit(ChainRule rule, List<Box> boxes) {
        boolean takesFrom(Conditions later, List<Box> laterBoxes, Space space) {
            return Boxes.overlap(boxes, laterBoxes)
                    && laterBoxes.stream()
                            .flatMap(box -> Boxes.and(List.of(box), boxes).stream())
                            .anyMatch(box ->
                                    !later.excludes(space, box) && !rule.match().excludes(space, box));
        }
    }

    private Exits() {}

    static void explain(Program.Body body, Space space, ChainFlow flow) {
        List<Box> all = List.of(Box.all(space.family()));
        List<Exit> exits = new ArrayList<>();
        for (Program.Linked linked : body.rules()) {
            ChainRule rule = linked.rule();
            List<Box> own = rule.match().narrow(space, all);
            flow.inForce(
                    rule.number(),
                    exits.stream()
                            .filter(exit -> exit.takesFrom(rule.match(), own, space))
                            .map(exit -> exit.rule().number())
                            .limit(Limits.MAX_MESSAGES)
                            .toList());
            if (rule.leavesChain()
                    && rule.match().refusals.isEmpty()
                    && linked.guard().isEmpty()) {
                exits.add(new Exit(rule, own));
            }
        }
    }
}
