package io.bitcuts.tables.bitcuts;

import io.bitcuts.rules.header.Family;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * Checked reading of a table's bytes, for everything but the burst lookup.
 *
 * @param roots each tree's reference, none of them empty
 */
record TableReader(Family family, ByteBuffer bytes, int[] roots) {
    TableReader copyTo(ByteBuffer target) {
        return new TableReader(family, target.order(ByteOrder.nativeOrder()).put(0, bytes, 0, sizeBytes()), roots);
    }

    int sizeBytes() {
        return bytes.limit();
    }

    long mask(int node, int word) {
        return bytes.getLong(node + word * Long.BYTES);
    }

    int cutBits(int node) {
        int bits = 0;
        for (int word = 0; word < family.words(); word++) {
            bits += Long.bitCount(mask(node, word));
        }
        return bits;
    }

    /** The child index of a key, given by its words. */
    int index(int node, IntToLongFunction words) {
        return Layout.index(family.words(), words, word -> mask(node, word));
    }

    int child(int node, int index) {
        return bytes.getInt(node + Layout.childrenOffset(family.words()) + index * Integer.BYTES);
    }

    long column(int block, int column, int lane) {
        return bytes.getLong(Layout.offset(block) + (column * Layout.blockRules(block) + lane) * Long.BYTES);
    }

    int result(int block, int lane) {
        int results = Layout.offset(block) + Layout.resultsOffset(family.words(), Layout.blockRules(block));
        return bytes.getInt(results + lane * Integer.BYTES);
    }

    /** The leaf's next block, or {@link Layout#MISS}. */
    int onMiss(int block) {
        return result(block, Layout.blockRules(block));
    }

    /** The positions of a leaf's rules, in the order that they are tested. */
    int[] positions(int leaf) {
        IntStream.Builder positions = IntStream.builder();
        for (int block = leaf; block < 0; block = onMiss(block)) {
            for (int lane = 0; lane < Layout.blockRules(block); lane++) {
                positions.add(Layout.position(result(block, lane)));
            }
        }
        return positions.build().toArray();
    }
}
