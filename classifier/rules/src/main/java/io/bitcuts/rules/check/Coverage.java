package io.bitcuts.rules.check;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.syntax.Boxes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Decides whether boxes together cover a box, by cutting out the one that takes the most and asking again about each
 * piece. With scattered masks this is as hard as satisfiability, hence the bound on the work.
 */
final class Coverage {
    /** The bound was reached, so there is no answer. */
    static final class TooHard extends RuntimeException {}

    private record Task(Box box, List<Box> covers) {}

    private static final long MAX_STEPS = 100_000_000;
    /** Far above the rounding error of a sum of shares. */
    private static final double MARGIN = 1e-6;

    private Coverage() {}

    static boolean covered(Box box, List<Box> covers) {
        Deque<Task> tasks = new ArrayDeque<>(List.of(new Task(box, covers)));
        for (long steps = 0; !tasks.isEmpty(); ) {
            Task task = tasks.pop();
            steps += task.covers().size();
            if (steps > MAX_STEPS) {
                throw new TooHard();
            }
            if (!split(task, tasks)) {
                return false;
            }
        }
        return true;
    }

    /** Adds what remains to be shown. False if the covers are too small, whatever their places. */
    private static boolean split(Task task, Deque<Task> tasks) {
        Box box = task.box();
        List<Box> overlapping = new ArrayList<>();
        Box largest = box;
        double largestShare = 0;
        double total = 0;
        for (Box cover : task.covers()) {
            if (cover.covers(box)) {
                return true;
            }
            if (cover.overlaps(box)) {
                overlapping.add(cover);
                double share = share(box, cover);
                total += share;
                largest = share > largestShare ? cover : largest;
                largestShare = Math.max(share, largestShare);
            }
        }
        if (total < 1 - MARGIN) {
            return false;
        }
        List<Box> pieces = new ArrayList<>();
        Boxes.addRemainder(box, largest, pieces);
        pieces.forEach(piece -> tasks.push(new Task(piece, overlapping)));
        return true;
    }

    /** The part of a box's headers that an overlapping box takes. */
    private static double share(Box box, Box cover) {
        Family family = box.family();
        double share = 1;
        int halvings = 0;
        for (int field = 0; field < family.fields(); field++) {
            if (family.isPort(field)) {
                long both = Math.min(box.high(field), cover.high(field)) - Math.max(box.low(field), cover.low(field));
                share *= (both + 1.0) / (box.high(field) - box.low(field) + 1.0);
            } else {
                halvings += Long.bitCount(cover.fixedBits(field) & ~box.fixedBits(field));
            }
        }
        return Math.scalb(share, -halvings);
    }
}
