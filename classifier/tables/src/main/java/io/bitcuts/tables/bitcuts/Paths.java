package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.header.Family;
import io.bitcuts.rules.header.Region;
import io.bitcuts.tables.table.Leaf;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Reads back from a table which regions lead to which leaves. */
final class Paths {
    private Paths() {}

    /** The child indexes that equal {@code index} on the {@code fixed} bits all hold one reference. */
    record Branch(int reference, int index, int fixed) {}

    static void forEach(TableReader reader, Consumer<Leaf> visitor) {
        for (int tree = 0; tree < reader.roots().length; tree++) {
            visit(reader, tree, reader.roots()[tree], Region.all(reader.family()), visitor);
        }
        if (reader.roots().length == 0) {
            visit(reader, 0, Layout.EMPTY, Region.all(reader.family()), visitor);
        }
    }

    private static void visit(TableReader reader, int tree, int reference, Region region, Consumer<Leaf> visitor) {
        if (reference <= 0) {
            visitor.accept(new Leaf(tree, Walk.leafId(tree, reference), region, reader.positions(reference)));
            return;
        }
        for (Branch branch : branches(reader, reference)) {
            Region narrowed = narrow(reader, reference, branch, region);
            if (narrowed != null) {
                visit(reader, tree, branch.reference(), narrowed, visitor);
            }
        }
    }

    /** Splits a node's children into branches, each grown from its first index for as long as its reference holds. */
    static List<Branch> branches(TableReader reader, int node) {
        int bits = reader.cutBits(node);
        boolean[] taken = new boolean[1 << bits];
        List<Branch> branches = new ArrayList<>();
        for (int index = 0; index < taken.length; index++) {
            if (!taken[index]) {
                int reference = reader.child(node, index);
                int free = 0;
                taken[index] = true;
                for (int bit = 1; bit < taken.length; bit <<= 1) {
                    if ((index & bit) == 0 && claim(reader, node, reference, index | bit, free, taken)) {
                        free |= bit;
                    }
                }
                branches.add(new Branch(reference, index, ~free));
            }
        }
        return branches;
    }

    /** Takes every index that differs from {@code first} only in free bits, if all are open and hold the reference. */
    private static boolean claim(TableReader reader, int node, int reference, int first, int free, boolean[] taken) {
        int count = 1 << Integer.bitCount(free);
        for (int rank = 0; rank < count; rank++) {
            int index = first | Integer.expand(rank, free);
            if (taken[index] || reader.child(node, index) != reference) {
                return false;
            }
        }
        for (int rank = 0; rank < count; rank++) {
            taken[first | Integer.expand(rank, free)] = true;
        }
        return true;
    }

    /** The child indexes that a region's keys can have, as a branch without a reference. It may take in a few more. */
    static Branch reach(TableReader reader, int node, Region region) {
        Family family = reader.family();
        long[] values = new long[family.words()];
        long[] fixed = new long[family.words()];
        for (int field = 0; field < family.fields(); field++) {
            int word = family.fieldWord(field);
            values[word] =
                    family.replace(field, values[word], region.field(field).low());
            fixed[word] = family.replace(field, fixed[word], region.field(field).fixed());
        }
        int fixedIndex = reader.index(node, word -> fixed[word]);
        return new Branch(Layout.EMPTY, reader.index(node, word -> values[word]) & fixedIndex, fixedIndex);
    }

    static @Nullable Region narrow(TableReader reader, int node, Branch branch, Region region) {
        Region narrowed = region;
        int shift = 0;
        for (int word = reader.family().words() - 1; word >= 0 && narrowed != null; word--) {
            long mask = reader.mask(node, word);
            narrowed = narrowed.withinWordBits(
                    word, Long.expand(branch.index() >> shift, mask), Long.expand(branch.fixed() >> shift, mask));
            shift += Long.bitCount(mask);
        }
        return narrowed;
    }

    static double[] spreadOut(TableReader reader) {
        DoubleStream.Builder ratios = DoubleStream.builder();
        for (int root : reader.roots()) {
            rulesBelow(reader, root, ratios);
        }
        return ratios.build().toArray();
    }

    private static Set<Integer> rulesBelow(TableReader reader, int reference, DoubleStream.Builder ratios) {
        Set<Integer> rules = new HashSet<>();
        if (reference <= 0) {
            Arrays.stream(reader.positions(reference)).forEach(rules::add);
            return rules;
        }
        int fullest = 0;
        for (int child : branches(reader, reference).stream()
                .mapToInt(Branch::reference)
                .distinct()
                .toArray()) {
            Set<Integer> below = rulesBelow(reader, child, ratios);
            fullest = Math.max(fullest, below.size());
            rules.addAll(below);
        }
        ratios.add((double) fullest / Math.max(1, rules.size()));
        return rules;
    }
}
