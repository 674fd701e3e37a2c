package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.header.Box;
import io.bitcuts.rules.header.Region;
import io.bitcuts.tables.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Proves that a table gives the linear scan's answer for every header. It reads the table's bytes and reasons with
 * {@link Region}s, and takes nothing from the builder. Four facts together are the proof:
 *
 * <ol>
 *   <li>Every walk stays inside the table and ends.
 *   <li>Each stored rule is the listed rule of its position, and each leaf is in match order. So a tree never
 *       reports a rule that does not match, and reports the first that does among those in the leaf.
 *   <li>Each rule has a home: a tree in which every leaf whose region meets the rule holds it, or holds an earlier rule
 *       that covers it there. So a header's first match is found in its home tree.
 *   <li>No stored rule ends the search before the home of an earlier rule that overlaps it.
 * </ol>
 */
public final class Proof {
    private final TableReader reader;
    private final List<Box> boxes;
    private final Map<Integer, Fork> forks = new HashMap<>();
    /** For each position: the trees that store it, a bit each, and the earliest stop that any copy allows. */
    private final int[] storedIn;

    private final int[] lastTree;
    private final Map<Integer, int[]> leaves = new HashMap<>();

    private Proof(TableReader reader, List<Box> boxes) {
        this.reader = reader;
        this.boxes = boxes;
        this.storedIn = new int[boxes.size()];
        this.lastTree = new int[boxes.size()];
        Arrays.fill(lastTree, Layout.MAX_TREES);
    }

    /** Why a proof failed, with the position of the box concerned, or {@link Table#NO_MATCH}. */
    public record Flaw(int position, String reason) {}

    /** A node's branches, and which of them takes each child index. */
    private record Fork(List<Paths.Branch> branches, int[] branchOfIndex) {}

    /** The first flaw found; empty if the table is proved. */
    public static Optional<Flaw> check(BitCutsTable table, List<Box> boxes) {
        return check(table.reader(), boxes);
    }

    static Optional<Flaw> check(TableReader reader, List<Box> boxes) {
        try {
            BoundsCheck.validate(reader);
        } catch (IllegalStateException unsound) {
            return Optional.of(new Flaw(Table.NO_MATCH, String.valueOf(unsound.getMessage())));
        }
        Proof proof = new Proof(reader, boxes);
        Flaw flaw = null;
        for (int tree = 0; tree < reader.roots().length && flaw == null; tree++) {
            flaw = proof.checkStored(tree, reader.roots()[tree]);
        }
        return Optional.ofNullable(flaw == null ? proof.checkHomes() : flaw);
    }

    private @Nullable Flaw checkStored(int tree, int reference) {
        if (reference <= 0) {
            return checkLeaf(tree, reference);
        }
        for (Paths.Branch branch : fork(reference).branches()) {
            Flaw flaw = checkStored(tree, branch.reference());
            if (flaw != null) {
                return flaw;
            }
        }
        return null;
    }

    private @Nullable Flaw checkLeaf(int tree, int leaf) {
        int previous = -1;
        int block = leaf;
        for (; block < 0; block = reader.onMiss(block)) {
            for (int lane = 0; lane < Layout.blockRules(block); lane++) {
                int position = Layout.position(reader.result(block, lane));
                if (position <= previous || position >= boxes.size()) {
                    return new Flaw(Table.NO_MATCH, "a leaf holds an unknown rule, or is out of order");
                }
                for (int column = 0; column < 2 * reader.family().words(); column++) {
                    if (reader.column(block, column, lane)
                            != boxes.get(position).column(column)) {
                        return new Flaw(position, "is stored with other conditions than its own");
                    }
                }
                storedIn[position] |= 1 << tree;
                lastTree[position] = Math.min(lastTree[position], Layout.lastTree(reader.result(block, lane)));
                previous = position;
            }
        }
        return leaf == Layout.EMPTY || block == Layout.MISS
                ? null
                : new Flaw(Table.NO_MATCH, "a leaf answers where none of its rules matches");
    }

    private @Nullable Flaw checkHomes() {
        List<List<Box>> earlierByHome = new ArrayList<>();
        Arrays.stream(reader.roots()).forEach(root -> earlierByHome.add(new ArrayList<>()));
        for (int position = 0; position < boxes.size(); position++) {
            Box box = boxes.get(position);
            int home = home(position);
            if (home < 0) {
                return new Flaw(position, "is missing from a leaf where it can be the first match");
            }
            for (int tree = lastTree[position] + 1; tree < earlierByHome.size(); tree++) {
                if (earlierByHome.get(tree).stream().anyMatch(box::overlaps)) {
                    return new Flaw(position, "ends the search although an earlier rule in a later tree overlaps it");
                }
            }
            // A rule that is stored nowhere was covered in every leaf, so it is never a first match.
            if (storedIn[position] != 0) {
                earlierByHome.get(home).add(box);
            }
        }
        return null;
    }

    private int home(int position) {
        Region region = Region.of(boxes.get(position));
        for (int tree = 0; tree < reader.roots().length; tree++) {
            boolean candidate = storedIn[position] == 0 || (storedIn[position] >> tree & 1) != 0;
            if (candidate && isServed(position, region, reader.roots()[tree])) {
                return tree;
            }
        }
        return -1;
    }

    /** Whether every header of a part of a rule finds that rule, or an earlier one, below a reference. */
    private boolean isServed(int position, Region part, int reference) {
        if (reference <= 0) {
            return isServedByLeaf(position, part, reference);
        }
        Fork fork = fork(reference);
        BitSet visited = new BitSet();
        Paths.Branch reach = Paths.reach(reader, reference, part);
        int free = ~reach.fixed() & (fork.branchOfIndex().length - 1);
        for (int rank = 0; rank < 1 << Integer.bitCount(free); rank++) {
            visited.set(fork.branchOfIndex()[reach.index() | Integer.expand(rank, free)]);
        }
        return visited.stream().mapToObj(fork.branches()::get).allMatch(branch -> {
            Region narrowed = Paths.narrow(reader, reference, branch, part);
            return narrowed == null || isServed(position, narrowed, branch.reference());
        });
    }

    private boolean isServedByLeaf(int position, Region part, int leaf) {
        int[] stored = leaves.computeIfAbsent(leaf, reader::positions);
        return Arrays.binarySearch(stored, position) >= 0
                || Arrays.stream(stored)
                        .anyMatch(other ->
                                other < position && Region.of(boxes.get(other)).covers(part));
    }

    private Fork fork(int node) {
        return forks.computeIfAbsent(node, absent -> {
            List<Paths.Branch> branches = Paths.branches(reader, node);
            int[] branchOfIndex = new int[1 << reader.cutBits(node)];
            for (int at = 0; at < branches.size(); at++) {
                int free = ~branches.get(at).fixed();
                for (int rank = 0; rank < 1 << Integer.bitCount(free); rank++) {
                    branchOfIndex[branches.get(at).index() | Integer.expand(rank, free)] = at;
                }
            }
            return new Fork(branches, branchOfIndex);
        });
    }
}
