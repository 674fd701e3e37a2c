package io.bitcuts.rules.format.iptables;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.Protocols;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The conditions of one rule. They are expanded only on demand, since the boxes can far outweigh the text. */
final class Conditions {
    private final List<Supplier<List<Box>>> choices = new ArrayList<>(0);
    private final List<Supplier<List<Box>>> negations = new ArrayList<>(0);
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

    Conditions(Family family) {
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
        (negated ? negations : choices).add(alternatives);
    }

    /** The part of a set of headers that meets the conditions which are not negated. */
    List<Box> narrow(Space space, List<Box> headers) {
        if (contradictory || !(space.isLaterFragment() ? takesLaterFragments : takesWholePackets)) {
            return List.of();
        }
        List<Box> boxes = Boxes.and(headers, List.of(plain));
        for (int at = 0; at < choices.size() && !boxes.isEmpty(); at++) {
            boxes = Boxes.and(boxes, choices.get(at).get());
        }
        return boxes;
    }

    /** For each negated condition, the headers that fail it. */
    List<List<Box>> holes(Space space) {
        List<List<Box>> holes = new ArrayList<>(0);
        negations.forEach(negation -> holes.add(negation.get()));
        // The kernel cannot find the protocol of a later fragment whose next header is an extension header.
        if (negatesProtocol && space == Space.IPV6_LATER_FRAGMENT) {
            holes.add(Protocols.IPV6_EXTENSION_HEADERS.stream()
                    .map(header -> Boxes.protocol(Family.IPV6, header))
                    .toList());
        }
        return holes;
    }

    /** Whether a box lies wholly in one hole. */
    boolean excludes(Space space, Box box) {
        return holes(space).stream().flatMap(List::stream).anyMatch(hole -> hole.covers(box));
    }
}
