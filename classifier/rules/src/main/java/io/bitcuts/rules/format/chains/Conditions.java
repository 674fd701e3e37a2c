package io.bitcuts.rules.format.chains;

import io.bitcuts.rules.guard.Condition;
import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.model.Space;
import io.bitcuts.rules.syntax.Boxes;
import io.bitcuts.rules.syntax.Protocols;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The conditions of one rule: first those on the key, then the steps of its guard in order. Boxes are expanded only on
 * demand, since they can far outweigh the text.
 */
public final class Conditions {
    private List<Supplier<List<Box>>> choices = List.of();
    private List<Supplier<List<Box>>> negations = List.of();
    private Box plain;
    private boolean contradictory;
    private boolean takesWholePackets = true;
    private boolean takesLaterFragments = true;
    private boolean negatesProtocol;

    /** False once a condition is false under the facts. */
    boolean applies = true;

    boolean testsTranslation;
    List<Condition> steps = List.of();
    List<Variable> tested = List.of();
    List<Variable> changed = List.of();

    /** What the rule changes in the kernel, and not here. */
    List<Variable> unreproduced = List.of();

    /** Why the rule cannot be honoured, if it cannot. */
    List<String> refusals = List.of();

    /** What to tell the user if the rule is in force. */
    List<String> warnings = List.of();

    /** How the host's facts were read, which the user is told if the rule can change a verdict. */
    List<String> readings = List.of();

    Conditions(Family family) {
        plain = Box.all(family);
    }

    /** The lists never change, so that a million plain rules share the empty one, and copies are cheap. */
    static <T> List<T> plus(List<T> list, T added) {
        return list.isEmpty()
                ? List.of(added)
                : Stream.concat(list.stream(), Stream.of(added)).toList();
    }

    Conditions copy() {
        Conditions copy = new Conditions(plain.family());
        copy.choices = choices;
        copy.negations = negations;
        copy.plain = plain;
        copy.contradictory = contradictory;
        copy.takesWholePackets = takesWholePackets;
        copy.takesLaterFragments = takesLaterFragments;
        copy.negatesProtocol = negatesProtocol;
        copy.applies = applies;
        copy.testsTranslation = testsTranslation;
        copy.steps = steps;
        copy.tested = tested;
        copy.changed = changed;
        copy.unreproduced = unreproduced;
        copy.refusals = refusals;
        copy.warnings = warnings;
        copy.readings = readings;
        return copy;
    }

    public void require(Box box, boolean negated) {
        if (negated) {
            require(() -> List.of(box), true);
        } else if (plain.overlaps(box)) {
            plain = plain.intersection(box);
        } else {
            contradictory = true;
        }
    }

    public void require(List<Box> alternatives, boolean negated) {
        if (alternatives.size() == 1) {
            require(alternatives.getFirst(), negated);
        } else {
            require(() -> alternatives, negated);
        }
    }

    public void require(Supplier<List<Box>> alternatives, boolean negated) {
        if (negated) {
            negations = plus(negations, alternatives);
        } else {
            choices = plus(choices, alternatives);
        }
    }

    /** A condition whose truth is the same for every packet. */
    public void require(boolean constant) {
        applies &= constant;
    }

    public void requireLaterFragment(boolean later) {
        takesLaterFragments &= later;
        takesWholePackets &= !later;
    }

    /** The kernel cannot find the protocol of a later fragment whose next header is an extension header. */
    public void requireKnownProtocol() {
        negatesProtocol = true;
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

    /** What the conditions without alternatives leave. */
    Box bounds() {
        return plain;
    }
}
