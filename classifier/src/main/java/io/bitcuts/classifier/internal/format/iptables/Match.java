package io.bitcuts.classifier.internal.format.iptables;

import io.bitcuts.classifier.internal.format.syntax.Boxes;
import io.bitcuts.classifier.internal.format.syntax.Protocols;
import io.bitcuts.classifier.internal.key.Box;
import io.bitcuts.classifier.internal.key.Family;
import io.bitcuts.classifier.internal.rule.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The conditions of one rule. They are expanded only on demand, since the boxes can far outweigh the text. */
final class Match {
    private record Condition(Supplier<List<Box>> boxes, boolean negated) {}

    private final List<Condition> others = new ArrayList<>(0);
    private Box plain;
    private boolean contradictory;

    /** False once a condition is false under the user's facts. */
    boolean applies = true;

    boolean ofThisFamily = true;
    boolean takesWholePackets = true;
    boolean takesLaterFragments = true;
    boolean negatesProtocol;

    /** Why the rule cannot be honoured, if it cannot. */
    final List<String> refusals = new ArrayList<>(0);

    Match(Family family) {
        plain = Box.all(family);
    }

    void require(Box box, boolean negated) {
        if (negated) {
            require(() -> List.of(box), true);
        } else if (plain.overlaps(box)) {
            plain = plain.intersection(box);
        } else {
            contradictory = true;
        }
    }

    void require(Supplier<List<Box>> alternatives, boolean negated) {
        // Narrowing first keeps the pieces of a negation few.
        others.add(negated ? others.size() : 0, new Condition(alternatives, negated));
    }

    /** The part of a set of headers that meets the conditions. */
    List<Box> narrow(Space space, List<Box> headers) {
        if (contradictory || !(space.isLaterFragment() ? takesLaterFragments : takesWholePackets)) {
            return List.of();
        }
        List<Box> boxes = Boxes.and(headers, List.of(plain));
        for (Condition condition : others) {
            if (!boxes.isEmpty()) {
                List<Box> tested = condition.boxes().get();
                boxes = condition.negated() ? Boxes.minus(boxes, tested) : Boxes.and(boxes, tested);
            }
        }
        // The kernel cannot find the protocol of a later fragment whose next header is an extension header.
        if (negatesProtocol && space == Space.IPV6_LATER_FRAGMENT) {
            boxes = Boxes.minus(
                    boxes,
                    Protocols.IPV6_EXTENSION_HEADERS.stream()
                            .map(header -> Boxes.protocol(Family.IPV6, header))
                            .toList());
        }
        return boxes;
    }
}
